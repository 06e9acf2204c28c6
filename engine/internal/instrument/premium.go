package instrument

import "math"

// The premium of early exercise is smooth in the root of the volatility and in the root of the distance from the
// boundary, so a coarse table in those two gives it, by cubics, to about 1e-5 of the strike.
const (
	// ownRow is that of the option's own volatility. Row j has (j/ownRow)² times it.
	ownRow   = 10
	rowSteps = 32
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
	bias float64
	rows []*premiumRow
}

type premiumRow struct {
	// The premiums stand at the log spots boundary + width·((i − 1)/rowSteps)², and are all but nothing at the last.
	boundary, width float64
	premiums        [rowSteps + 3]float64
}

func newPremiumTable(c contract, spot float64) *premiumTable {
	t := &premiumTable{contract: c, put: c.early(), anchor: max(c.vol, 10*leastEarlyVol), moneyness: -c.side * math.Log(spot/c.strike)}
	if c.vol >= t.anchor {
		price := []float64{c.quote(spot).Price}
		t.add(price, []float64{spot}, []float64{0}, nil, 0)
		t.bias = c.americanPrice(t.put.at(c.vol, exactSweeps), spot) - price[0]
	}
	return t
}

func (t *premiumTable) fill(first, last int) {
	for len(t.rows) <= last {
		t.rows = append(t.rows, nil)
	}
	for j := first; j <= last; j++ {
		if t.rows[j] != nil {
			continue
		}
		b := t.put.at(t.anchor*float64(j*j)/(ownRow*ownRow), quickSweeps)
		row := &premiumRow{boundary: b.today, width: b.atExpiry - b.today + b.spread*(5+b.spread/2) + max(b.yield-b.rate, 0)*b.years}
		for i := 0; i <= rowSteps; i++ {
			row.premiums[i+1] = b.premiumAt(row.boundary + row.width*float64(i*i)/(rowSteps*rowSteps))
		}
		row.premiums[0], t.rows[j] = row.premiums[2], row
	}
}

// add turns European profits into American ones. It takes each scenario's price, its log ratio to the spot, and the
// move of its volatility, which it overwrites; nil for none.
func (t *premiumTable) add(out, prices, logs, vols []float64, before float64) {
	if vols == nil {
		t.fill(ownRow, ownRow)
		t.addAtFixedVol(out, prices, logs, before)
		return
	}
	low, high := toRows(vols, t.vol, t.anchor)
	t.fill(max(int(low), 2)-1, max(int(high), 2)+2)
	t.addAtMovedVols(out, prices, logs, vols, before)
}

//go:noinline
func toRows(moves []float64, vol, anchor float64) (low, high float64) {
	low, least := math.Inf(1), anchor/(ownRow*ownRow)
	for k, move := range moves {
		moved := vol + move
		if !(moved > least) {
			moved = least
		} else if moved > mostTableVol {
			moved = mostTableVol
		}
		row := math.Sqrt(moved / least)
		if moves[k] = row; row < low {
			low = row
		}
		if row > high {
			high = row
		}
	}
	return low, high
}

// cubic gives Lagrange's weights of the points −1, 0, 1 and 2.
func cubic(x float64) (a, b, c, d float64) {
	inner, outer := x*(x-1)*(1.0/6), (x+1)*(x-2)*0.5
	return inner * (2 - x), outer * (x - 1), -outer * x, inner * (x + 1)
}

func (r *premiumRow) at(i int, a, b, c, d float64) float64 {
	p := r.premiums[i : i+4 : i+4]
	return a*p[0] + b*p[1] + c*p[2] + d*p[3]
}

// settle adds a premium to a profit. That is never less than the profit of exercising, nor more within the boundary.
func (t *premiumTable) settle(profit, premium, price, before float64, within bool) float64 {
	unit, now := t.strike, t.side*(price-t.strike)-before
	if t.side > 0 {
		unit = price
	}
	if profit += unit*premium + t.bias; within || profit < now {
		return now
	}
	return profit
}

//go:noinline
func (t *premiumTable) addAtFixedVol(out, prices, logs []float64, before float64) {
	row := t.rows[ownRow]
	for k, price := range prices {
		place, premium := (t.moneyness-t.side*logs[k]-row.boundary)/row.width, 0.0
		if place > 0 && place < 1 {
			u := math.Sqrt(place) * rowSteps
			a, b, c, d := cubic(u - math.Floor(u))
			premium = row.at(int(u), a, b, c, d)
		}
		out[k] = t.settle(out[k], premium, price, before, place <= 0)
	}
}

//go:noinline
func (t *premiumTable) addAtMovedVols(out, prices, logs, rows []float64, before float64) {
	for k, price := range prices {
		j := int(rows[k])
		if j < 2 {
			j = 2
		}
		r0, r1, r2, r3 := t.rows[j-1], t.rows[j], t.rows[j+1], t.rows[j+2]
		w0, w1, w2, w3 := cubic(rows[k] - float64(j))
		boundary, width := w0*r0.boundary+w1*r1.boundary+w2*r2.boundary+w3*r3.boundary, w0*r0.width+w1*r1.width+w2*r2.width+w3*r3.width
		place, premium := (t.moneyness-t.side*logs[k]-boundary)/width, 0.0
		if place > 0 && place < 1 {
			u := math.Sqrt(place) * rowSteps
			i := int(u)
			a, b, c, d := cubic(u - math.Floor(u))
			premium = w0*r0.at(i, a, b, c, d) + w1*r1.at(i, a, b, c, d) + w2*r2.at(i, a, b, c, d) + w3*r3.at(i, a, b, c, d)
		}
		out[k] = t.settle(out[k], premium, price, before, place <= 0)
	}
}
