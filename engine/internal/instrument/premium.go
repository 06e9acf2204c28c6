package instrument

import (
	"math"

	"github.com/tailgauge/tailgauge/engine/internal/linear"
	"github.com/tailgauge/tailgauge/engine/internal/vector"
)

// The premium of early exercise is smooth in the root of the volatility and in the root of the distance from the
// boundary, so a coarse table in those two gives it, by cubics, to about 1e-5 of the strike.
const (
	// ownRow is that of the option's own volatility. Row j has (j/ownRow)² times it.
	ownRow   = 10
	rowSteps = 32
	// firstBand also serves the volatilities below it, since row 0 has none.
	firstBand = 2
	// mostTableVol is where the rows end; a higher volatility takes the premium there.
	mostTableVol = 10
)

// premiumTable serves one option at the horizon. Its rows are worked out as scenarios come to need them.
type premiumTable struct {
	contract
	put *earlyPut
	// anchor is the volatility of ownRow, and moneyness the log of the spot over the strike, as the mirrored put has it.
	anchor, moneyness float64
	// bias makes the table exact where nothing moves.
	bias  float64
	rows  []*premiumRow
	bands []*premiumBand
}

type premiumRow struct {
	// The premiums stand at the log spots boundary + width·((i − 1)/rowSteps)², and are all but nothing at the last.
	boundary, width float64
	premiums        [rowSteps + 3]float64
}

// premiumBand is a premiumRow as cubics in the way from one row to the next. A flat one holds only at its own row.
type premiumBand struct {
	// edges has the boundary's coefficients in its first lanes, and the width's in its second.
	edges    [4]vector.Pair
	premiums [rowSteps + 3]cubic
	flat     bool
}

// cubic holds the coefficients of one, from the constant up.
type cubic [2]vector.Pair

// through gives the cubic that has these values at −1, 0, 1 and 2.
func through(a, b, c, d float64) cubic {
	c2, c3 := (a+c)*0.5-b, (d-a)*(1.0/6)+(b-c)*0.5
	return cubic{vector.Of(b, c-b-c2-c3), vector.Of(c2, c3)}
}

func newPremiumTable(c contract, spot float64) *premiumTable {
	t := &premiumTable{contract: c, put: c.early(), anchor: max(c.vol, 10*leastEarlyVol), moneyness: -c.side * math.Log(spot/c.strike)}
	t.bands = make([]*premiumBand, ownRow+1)
	if c.vol >= t.anchor {
		price := []float64{c.quote(spot).Price}
		t.add(price, []float64{spot}, []float64{0}, []float64{0}, []float64{0}, false, 0)
		t.bias = c.americanPrice(t.put.at(c.vol, exactSweeps), spot) - price[0]
	}
	return t
}

func (t *premiumTable) row(j int) *premiumRow {
	if t.rows = append(t.rows, make([]*premiumRow, max(j+1-len(t.rows), 0))...); t.rows[j] == nil {
		b := t.put.at(t.anchor*float64(j*j)/(ownRow*ownRow), quickSweeps)
		row := &premiumRow{boundary: b.today, width: b.atExpiry - b.today + b.spread*(5+b.spread/2) + max(b.yield-b.rate, 0)*b.years}
		for i := 0; i <= rowSteps; i++ {
			row.premiums[i+1] = b.premiumAt(row.boundary + row.width*float64(i*i)/(rowSteps*rowSteps))
		}
		row.premiums[0], t.rows[j] = row.premiums[2], row
	}
	return t.rows[j]
}

// fill makes the bands from one row to another.
func (t *premiumTable) fill(first, last int) {
	t.bands = append(t.bands, make([]*premiumBand, max(last+1-len(t.bands), 0))...)
	for j := first; j <= last; j++ {
		if t.bands[j] == nil || t.bands[j].flat {
			t.bands[j] = bandThrough(t.row(j-1), t.row(j), t.row(j+1), t.row(j+2))
		}
	}
}

func bandThrough(a, b, c, d *premiumRow) *premiumBand {
	p, q := through(a.boundary, b.boundary, c.boundary, d.boundary), through(a.width, b.width, c.width, d.width)
	band := &premiumBand{
		flat: a == d, edges: [4]vector.Pair{vector.Firsts(p[0], q[0]), vector.Seconds(p[0], q[0]), vector.Firsts(p[1], q[1]), vector.Seconds(p[1], q[1])},
	}
	for i := range band.premiums {
		band.premiums[i] = through(a.premiums[i], b.premiums[i], c.premiums[i], d.premiums[i])
	}
	return band
}

// add turns European profits into American ones. It takes each scenario's price, its log ratio to the spot, and the
// move of its volatility, which it overwrites as it does the room. Where that does not move, one row is enough.
func (t *premiumTable) add(out, prices, logs, vols, room []float64, moving bool, before float64) {
	if moving {
		low, high := toRows(vols, t.vol, t.anchor)
		t.fill(max(int(low), firstBand), max(int(high), firstBand))
	} else {
		if t.bands[ownRow] == nil {
			own := t.row(ownRow)
			t.bands[ownRow] = bandThrough(own, own, own, own)
		}
		linear.Fill(vols, ownRow)
	}
	vector.Map(room, vols, logs, t.place)
	vector.Map(vols, room, room, t.look)
	t.settle(out, vols, prices, before)
}
