package instrument

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// The passes that read a premiumTable, two scenarios at a time and with no branch.

// toRows turns each move of the volatility into a row, and returns their range.
//
//go:noinline
func toRows(moves []float64, vol, anchor float64) (low, high float64) {
	low = math.Inf(1)
	vector.Map(moves, moves, moves, func(moves, _, _ []vector.Pair) {
		vol, least, most := vector.Both(vol), vector.Both(anchor/(ownRow*ownRow)), vector.Both(mostTableVol)
		lows, highs := vector.Both(low), vector.Both(high)
		for k, move := range moves {
			row := vector.Min(vector.Max(least, vol.Add(move)), most).Div(least).Sqrt()
			moves[k], lows, highs = row, vector.Min(lows, row), vector.Max(highs, row)
		}
		low, high = vector.Least(lows), vector.Greatest(highs)
	})
	return low, high
}

// bandsAt returns the band of each lane's row, and the way through it.
func bandsAt(rows vector.Pair) (first, second uint32, x vector.Pair) {
	start := vector.Max(rows.Floor(), vector.Both(firstBand))
	a, b := vector.Bits(start.Add(vector.Both(vector.Rounder)))
	return uint32(a), uint32(b), rows.Sub(start)
}

func (b *premiumBand) edgesAt(x vector.Pair) vector.Pair {
	return b.edges[3].Mul(x).Add(b.edges[2]).Mul(x).Add(b.edges[1]).Mul(x).Add(b.edges[0])
}

// place writes how far each scenario is from the boundary, as a share of its row's width.
//
//go:noinline
func (t *premiumTable) place(places, rows, logs []vector.Pair) {
	bands, moneyness, side := t.bands, vector.Both(t.moneyness), vector.Both(t.side)
	places, logs = places[:len(rows)], logs[:len(rows)]
	for k, row := range rows {
		i, j, x := bandsAt(row)
		p, q := bands[i].edgesAt(vector.Firsts(x, x)), bands[j].edgesAt(vector.Seconds(x, x))
		places[k] = moneyness.Sub(side.Mul(logs[k])).Sub(vector.Firsts(p, q)).Div(vector.Seconds(p, q))
	}
}

// stencil holds the cubics of four neighbouring steps.
type stencil [4]cubic

// mix is half of the coefficients of their weighted sum.
func (s *stencil) mix(half int, a, b, c, d vector.Pair) vector.Pair {
	return s[0][half].Mul(a).Add(s[1][half].Mul(b)).Add(s[2][half].Mul(c).Add(s[3][half].Mul(d)))
}

var ofLook = struct{ zero, one, two, half, sixth, last, steps, rounder, within vector.Pair }{
	vector.Both(0), vector.Both(1), vector.Both(2), vector.Both(0.5), vector.Both(1.0 / 6),
	vector.Both(1 - 1e-9), vector.Both(rowSteps), vector.Both(vector.Rounder), vector.Both(math.Inf(-1)),
}

// look turns each scenario's row into its premium, by Lagrange's weights on the steps about its place.
//
//go:noinline
func (t *premiumTable) look(rows, places, _ []vector.Pair) {
	bands, n := t.bands, &ofLook
	for k, place := range places[:len(rows)] {
		u := vector.Min(vector.Max(n.zero, place), n.last).Sqrt().Mul(n.steps)
		step := u.Floor()
		f := u.Sub(step)
		inner, outer := f.Mul(f.Sub(n.one)).Mul(n.sixth), f.Add(n.one).Mul(f.Sub(n.two)).Mul(n.half)
		w0, w1, w2, w3 := inner.Mul(n.two.Sub(f)), outer.Mul(f.Sub(n.one)), outer.Mul(n.zero.Sub(f)), inner.Mul(f.Add(n.one))

		i, j, x := bandsAt(rows[k])
		first, second := vector.Bits(step.Add(n.rounder))
		s, r := (*stencil)(bands[i].premiums[first%rowSteps:]), (*stencil)(bands[j].premiums[second%rowSteps:])
		a, b, c, d := vector.Firsts(w0, w0), vector.Firsts(w1, w1), vector.Firsts(w2, w2), vector.Firsts(w3, w3)
		squares := x.Mul(x)
		p := s.mix(1, a, b, c, d).Mul(vector.Firsts(squares, squares)).Add(s.mix(0, a, b, c, d))
		a, b, c, d = vector.Seconds(w0, w0), vector.Seconds(w1, w1), vector.Seconds(w2, w2), vector.Seconds(w3, w3)
		q := r.mix(1, a, b, c, d).Mul(vector.Seconds(squares, squares)).Add(r.mix(0, a, b, c, d))

		premium := vector.Firsts(p, q).Add(x.Mul(vector.Seconds(p, q)))
		rows[k] = vector.IfLess(n.zero, place, vector.IfLess(place, n.one, premium, n.zero), n.within)
	}
}

// settle adds the premiums, each a share of the mirrored put's strike, to the profits. The result is never less than
// the profit of exercising, which a premium of −Inf, within the boundary, gives.
//
//go:noinline
func (t *premiumTable) settle(profits, premiums, prices []float64, before float64) {
	vector.Map(profits, premiums, prices, func(profits, premiums, prices []vector.Pair) {
		side, bias, exercise := vector.Both(t.side), vector.Both(t.bias), vector.Both(t.side*t.strike+before)
		fixed, perPrice := vector.Both(t.strike), vector.Both(0)
		if t.side > 0 {
			fixed, perPrice = vector.Both(0), vector.Both(1)
		}
		profits, premiums = profits[:len(prices)], premiums[:len(prices)]
		for k, price := range prices {
			held := profits[k].Add(fixed.Add(perPrice.Mul(price)).Mul(premiums[k])).Add(bias)
			profits[k] = vector.Max(side.Mul(price).Sub(exercise), held)
		}
	})
}
