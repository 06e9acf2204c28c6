package instrument

import (
	"math"
	"sync"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// The early exercise of a put with a strike of 1, after Andersen, Lake and Offengenden, "High-Performance American
// Option Pricing". The boundary B solves B(τ) = e^(−(r − q)τ)·N/D, where N and D are integrals over its own past.
// It is kept at Chebyshev nodes in √τ, as log²(B/B(0)), which is nearly a polynomial there.
const (
	boundaryNodes = 8
	innerPoints   = 8
	premiumPoints = 24
	// The first gives a price to 1e-5 of the strike, and the second to about 3e-5. A fixed number keeps it smooth in the volatility.
	exactSweeps, quickSweeps = 20, 11
)

type nodeWeights [boundaryNodes]float64

func boundaryNode(i int) float64 { return (1 - math.Cos(math.Pi*float64(i+1)/boundaryNodes)) / 2 }

// weightsAt is barycentric interpolation at z = √(τ/T). The node at 0 has the value 0, and so needs no weight.
func weightsAt(z float64) (w nodeWeights) {
	sum := -0.5 / z
	for i := range w {
		if w[i] = float64(1-i%2*2) / (z - boundaryNode(i)); i == boundaryNodes-1 {
			w[i] /= 2
		}
		sum += w[i]
	}
	for i := range w {
		w[i] /= sum
	}
	return w
}

// integrationPoint is one of the times τ·sin²θ, which smooth the square roots at both ends of an integral over τ.
type integrationPoint struct {
	// root is √(t/T) for the time t from now, and weight its share of T.
	root, weight float64
	boundary     nodeWeights
}

func integrationPoints(points []integrationPoint, z float64) {
	nodes, weights := make([]float64, len(points)), make([]float64, len(points))
	numeric.GaussLegendre(nodes, weights)
	for k, node := range nodes {
		sin, cos := math.Sincos(node * math.Pi / 2)
		points[k] = integrationPoint{z * sin, weights[k] * math.Pi * z * z * sin * cos, weightsAt(z * cos)}
	}
}

type integrationRules struct {
	inner   [boundaryNodes][innerPoints]integrationPoint
	premium [premiumPoints]integrationPoint
}

var rules = sync.OnceValue(func() *integrationRules {
	r := new(integrationRules)
	for i := range r.inner {
		integrationPoints(r.inner[i][:], boundaryNode(i))
	}
	integrationPoints(r.premium[:], 1)
	return r
})

// earlyPut holds what the boundaries of one put share at every volatility.
type earlyPut struct {
	years, rate, yield float64
	// atExpiry is log B(0).
	atExpiry float64
	// These are the discounted weights of the strike's interest and of the stock's yield at each point, and at each node's end.
	inner   [boundaryNodes][innerPoints + 1]flows
	premium [premiumPoints]flows
}

// flows has the strike's in its first lane, and the stock's in its second.
type flows = vector.Pair

func newEarlyPut(years, rate, yield float64) *earlyPut {
	p := &earlyPut{years: years, rate: rate, yield: yield}
	if yield > rate && rate > 0 {
		p.atExpiry = math.Log(rate / yield)
	}
	discounts := func(root float64) flows {
		return vector.Of(math.Exp(-rate*years*root*root), math.Exp(-yield*years*root*root))
	}
	weighed := func(at *integrationPoint) flows {
		return discounts(at.root).Mul(vector.Of(rate*years*at.weight, yield*years*at.weight))
	}
	r := rules()
	for i := range p.inner {
		for k := range innerPoints {
			p.inner[i][k] = weighed(&r.inner[i][k])
		}
		p.inner[i][innerPoints] = discounts(boundaryNode(i))
	}
	for k := range p.premium {
		p.premium[k] = weighed(&r.premium[k])
	}
	return p
}

// boundary is that of a put at one volatility.
type boundary struct {
	*earlyPut
	// spread is σ√T, and drift is (r − q − σ²/2)·T over it.
	spread, drift float64
	// today is log B(T), and ahead holds log B at each point of the premium's integral.
	today float64
	ahead [premiumPoints]float64
}

func (p *earlyPut) at(vol float64, sweeps int) *boundary {
	b := &boundary{earlyPut: p, spread: vol * math.Sqrt(p.years)}
	b.drift = (p.rate - p.yield - vol*vol/2) * p.years / b.spread
	// It starts from a curve that falls to the boundary of a perpetual put.
	half := (p.rate-p.yield)/(vol*vol) - 0.5
	power := half + math.Sqrt(half*half+2*p.rate/(vol*vol))
	deepest := p.atExpiry - math.Log(max(power/(power+1), 1e-9))
	var depths nodeWeights
	for i := range depths {
		depths[i] = deepest * -math.Expm1(-2*b.spread*boundaryNode(i)/max(deepest, 1e-12))
	}
	for range sweeps {
		b.sweep(&depths)
	}
	squares := squared(&depths)
	for k := range b.ahead {
		b.ahead[k] = p.atExpiry - depthAt(&rules().premium[k].boundary, &squares)
	}
	b.today = p.atExpiry - depths[boundaryNodes-1]
	return b
}

func squared(depths *nodeWeights) (squares nodeWeights) {
	for i, depth := range depths {
		squares[i] = depth * depth
	}
	return squares
}

func depthAt(w, squares *nodeWeights) float64 {
	return math.Sqrt(math.Abs(w[0]*squares[0] + w[1]*squares[1] + w[2]*squares[2] + w[3]*squares[3] +
		w[4]*squares[4] + w[5]*squares[5] + w[6]*squares[6] + w[7]*squares[7]))
}

// sweep improves the boundary's depth below log B(0) at each node.
func (b *boundary) sweep(depths *nodeWeights) {
	squares, r := squared(depths), rules()
	for i, depth := range depths {
		z, end := nodeRoots[i], b.inner[i][innerPoints]
		d := (b.atExpiry-depth)/(b.spread*z) + b.drift*z
		sums := end.Mul(law.NormalCDFs(vector.Of(d, d+b.spread*z)))
		for k := range innerPoints {
			at := &r.inner[i][k]
			d := (depthAt(&at.boundary, &squares)-depth)/(b.spread*at.root) + b.drift*at.root
			sums = sums.Add(b.inner[i][k].Mul(law.NormalCDFs(vector.Of(d, d+b.spread*at.root))))
		}
		if n, m := vector.Lanes(sums); n > 0 && m > 0 {
			depths[i] = max(b.atExpiry-math.Log(n/m), 0)
			squares[i] = depths[i] * depths[i]
		}
	}
}

var nodeRoots = func() (roots nodeWeights) {
	for i := range roots {
		roots[i] = boundaryNode(i)
	}
	return roots
}()

// premiumAt is what early exercise adds to the European put, at a log spot above the boundary.
func (b *boundary) premiumAt(x float64) float64 {
	var sums flows
	r := rules()
	for k := range b.premium {
		root := r.premium[k].root
		d := (x-b.ahead[k])/(b.spread*root) + b.drift*root
		sums = sums.Add(b.premium[k].Mul(law.NormalCDFs(vector.Of(-d, -d-b.spread*root))))
	}
	cash, asset := vector.Lanes(sums)
	return cash - math.Exp(x)*asset
}
