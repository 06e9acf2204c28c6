package instrument

import "math"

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
	boundary, width cubic
	premiums        [rowSteps + 3]cubic
	flat            bool
}

func newPremiumTable(c contract, spot float64) *premiumTable {
	t := &premiumTable{contract: c, put: c.early(), anchor: max(c.vol, 10*leastEarlyVol), moneyness: -c.side * math.Log(spot/c.strike)}
	t.bands = make([]*premiumBand, ownRow+1)
	if c.vol >= t.anchor {
		price := []float64{c.quote(spot).Price}
		t.add(price, []float64{spot}, []float64{0}, []float64{0}, false, 0)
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
	band := &premiumBand{flat: a == d}
	set := func(to *cubic, a, b, c, d float64) { to[0], to[1], to[2], to[3] = through(a, b, c, d) }
	set(&band.boundary, a.boundary, b.boundary, c.boundary, d.boundary)
	set(&band.width, a.width, b.width, c.width, d.width)
	for i := range band.premiums {
		set(&band.premiums[i], a.premiums[i], b.premiums[i], c.premiums[i], d.premiums[i])
	}
	return band
}

// add turns European profits into American ones. It takes each scenario's price, its log ratio to the spot, and the
// move of its volatility, which it overwrites. Where that does not move, one row is enough.
func (t *premiumTable) add(out, prices, logs, vols []float64, moving bool, before float64) {
	if moving {
		low, high := toRows(vols, t.vol, t.anchor)
		t.fill(max(int(low), firstBand), max(int(high), firstBand))
	} else {
		if t.bands[ownRow] == nil {
			own := t.row(ownRow)
			t.bands[ownRow] = bandThrough(own, own, own, own)
		}
		for k := range vols {
			vols[k] = ownRow
		}
	}
	t.look(vols, logs)
	t.settle(out, vols, prices, before)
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

// cubic holds the coefficients of one, from the constant up.
type cubic [4]float64

func (c *cubic) at(x float64) float64 { return c[0] + x*(c[1]+x*(c[2]+x*c[3])) }

// through gives the coefficients of the cubic that has these values at −1, 0, 1 and 2.
func through(a, b, c, d float64) (c0, c1, c2, c3 float64) {
	c2, c3 = (a+c)*0.5-b, (d-a)*(1.0/6)+(b-c)*0.5
	return b, c - b - c2 - c3, c2, c3
}

// settle adds the premiums, each a share of the mirrored put's strike, to the profits. The result is never less than
// the profit of exercising, which a premium of −Inf, within the boundary, gives.
//
//go:noinline
func (t *premiumTable) settle(profits, premiums, prices []float64, before float64) {
	side, bias, exercise := t.side, t.bias, t.side*t.strike+before
	fixed, perPrice := t.strike, 0.0
	if side > 0 {
		fixed, perPrice = 0, 1
	}
	profits, premiums = profits[:len(prices)], premiums[:len(prices)]
	for k, price := range prices {
		profit, now := profits[k]+(fixed+perPrice*price)*premiums[k]+bias, side*price-exercise
		if !(profit > now) {
			profit = now
		}
		profits[k] = profit
	}
}

// look turns each scenario's row into its premium.
//
//go:noinline
func (t *premiumTable) look(rows, logs []float64) {
	bands, moneyness, side := t.bands, t.moneyness, t.side
	logs = logs[:len(rows)]
	for k, row := range rows {
		j := int(row)
		if j < firstBand {
			j = firstBand
		}
		b, x := bands[j], row-float64(j)
		switch place := (moneyness - side*logs[k] - b.boundary.at(x)) / b.width.at(x); {
		case place >= 1:
			rows[k] = 0
		case place > 0:
			u := math.Sqrt(place) * rowSteps
			p := (*[4]cubic)(b.premiums[int(u)&(rowSteps-1):])
			c0, c1, c2, c3 := through(p[0].at(x), p[1].at(x), p[2].at(x), p[3].at(x))
			u -= math.Floor(u)
			rows[k] = c0 + u*(c1+u*(c2+u*c3))
		default:
			rows[k] = math.Inf(-1)
		}
	}
}
