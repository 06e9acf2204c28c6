package calculator

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/wire"
)

const (
	highestMomentOrder = 20
	lowestRatioOrder   = 0.1
	mostMomentOrders   = 20
)

// Settle fills in the defaults and checks the ranges.
func Settle(s *Scoring) error {
	if len(s.MomentOrders) == 0 {
		s.MomentOrders = []float64{1, 2, 3, 4}
	}
	s.KappaOrder, s.UpperOrder, s.LowerOrder = cmp.Or(s.KappaOrder, 3), cmp.Or(s.UpperOrder, 1), cmp.Or(s.LowerOrder, 2)
	if len(s.MomentOrders) > mostMomentOrders {
		return fault.Field(fault.TooLarge, "momentOrders", nil, "{momentOrders} has %d entries; the limit is %d.", len(s.MomentOrders), mostMomentOrders)
	}
	if !(math.Abs(s.Threshold) <= largestParameter) {
		return fault.Bad("threshold", "{threshold} must be a number no larger in size than %g.", largestParameter)
	}
	return cmp.Or(
		checkMomentOrders("momentOrders", 0, s.MomentOrders...),
		checkMomentOrders("kappaOrder", lowestRatioOrder, s.KappaOrder),
		checkMomentOrders("upperOrder", lowestRatioOrder, s.UpperOrder),
		checkMomentOrders("lowerOrder", lowestRatioOrder, s.LowerOrder),
	)
}

func checkMomentOrders(field string, lowest float64, orders ...float64) error {
	for _, order := range orders {
		code := fault.BadRequest
		if order > highestMomentOrder {
			code = fault.TooLarge
		}
		if !(order >= lowest && order <= highestMomentOrder) {
			return fault.Field(code, field, nil, "{%s} must be from %g to %d; it is %g.", field, lowest, highestMomentOrder, order)
		}
	}
	return nil
}

// Score computes a law's partial moments and ratios.
func Score(l law.Law, s Scoring) Performance {
	partials := law.PartialsOf(l, s.Threshold)
	p := Performance{
		Sortino:            wire.Figure(partials.Kappa(2)),
		Kappa:              wire.Figure(partials.Kappa(s.KappaOrder)),
		Omega:              wire.Figure(partials.FarinelliTibiletti(1, 1)),
		FarinelliTibiletti: wire.Figure(partials.FarinelliTibiletti(s.UpperOrder, s.LowerOrder)),
	}
	switch {
	case partials.Lower(0) == 0:
		p.Reason = "Nothing falls below the threshold, so there is no shortfall to divide by."
	case slices.Contains([]*float64{p.Sortino, p.Kappa, p.Omega, p.FarinelliTibiletti}, nil):
		p.Reason = whyNoMoment(l, max(2, s.KappaOrder, s.UpperOrder, s.LowerOrder))
	}
	for _, order := range s.MomentOrders {
		moment := PartialMoment{Order: order, Lower: wire.Figure(partials.Lower(order)), Upper: wire.Figure(partials.Upper(order))}
		if moment.Lower == nil || moment.Upper == nil {
			moment.Reason = whyNoMoment(l, order)
		}
		p.PartialMoments = append(p.PartialMoments, moment)
	}
	return p
}

func whyNoMoment(l law.Law, order float64) string {
	if index := min(law.TailIndex(l)); order >= index {
		return fmt.Sprintf("The law's tail is so heavy that moments of order %.3g and above do not exist.", index)
	}
	return "The figure is too large or too small to compute."
}
