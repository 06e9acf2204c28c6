package diagnose

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tailgauge/tailgauge/engine/internal/law"
	"github.com/tailgauge/tailgauge/engine/internal/numeric"
)

func near(t *testing.T, name string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.12g, want %.12g", name, got, want)
	}
}

// wiggle is a series that any other program can rebuild.
func wiggle() []float64 {
	x := make([]float64, 200)
	for i := range x {
		t := float64(i)
		x[i] = math.Pow(math.Sin(t*t*0.7), 3)*(1.2+math.Cos(t/9)) + 0.3*math.Cos(t*t*1.3)
	}
	return x
}

// The expected values are SciPy's, and those of R's Box.test.
func TestStatisticsMatchOtherPrograms(t *testing.T) {
	for _, unit := range []float64{1, 1e-60, 1e60} {
		x := wiggle()
		for i := range x {
			x[i] *= unit
		}
		s := Summarise(x)
		near(t, "mean", s.Mean/unit, 0.021912577281580123, 1e-9)
		near(t, "deviation", s.Deviation/unit, 0.7519175333099019, 1e-9)
		near(t, "skewness", s.Skewness, -0.18707856049853794, 1e-9)
		near(t, "kurtosis", s.Kurtosis, 4.062175580334489, 1e-9)
		near(t, "Lilliefors", *Lilliefors(x).Statistic, 0.13783768513749395, 1e-9)
		for name, c := range map[string]struct {
			got          Diagnostic
			statistic, p float64
		}{
			"Jarque-Bera":          {JarqueBera(x), 10.568420955431073, 0.005071034302660826},
			"Ljung-Box":            {LjungBox(x, 1), 16.0420365332132, 0.0660089274155},
			"Ljung-Box on squares": {LjungBoxSquared(x), 28.7106563892618, 0.00138771947884},
			"ARCH-LM":              {ArchLM(x), 20.629751123651452, 0.023828501318735096},
		} {
			near(t, name, *c.got.Statistic, c.statistic, 1e-9)
			near(t, name+" p", *c.got.P, c.p, 1e-8)
		}
	}
}

type generator func(rng *rand.Rand) []float64

func series(n int, next func(rng *rand.Rand, last float64) float64) generator {
	return func(rng *rand.Rand) []float64 {
		x, last := make([]float64, n), 0.0
		for i := range x {
			last = next(rng, last)
			x[i] = last
		}
		return x
	}
}

func gaussian(rng *rand.Rand, _ float64) float64 { return rng.NormFloat64() }

// fatTailed is a t(4) of unit variance.
func fatTailed(rng *rand.Rand, _ float64) float64 {
	return rng.NormFloat64() / math.Sqrt(rng.ExpFloat64()+rng.ExpFloat64())
}

func autoregressive(rng *rand.Rand, last float64) float64 { return 0.25*last + rng.NormFloat64() }

func clustered(rng *rand.Rand, last float64) float64 {
	return math.Sqrt(0.6+0.4*last*last) * rng.NormFloat64()
}

func drifting(rng *rand.Rand, _ float64) float64 { return 0.2 + rng.NormFloat64() }

func rejections(trials int, draw generator, test func([]float64) Diagnostic) float64 {
	rng, rejected := numeric.Stream(1), 0.0
	for range trials {
		if test(draw(rng)).Rejected {
			rejected++
		}
	}
	return rejected / float64(trials)
}

func TestSizeAndPower(t *testing.T) {
	resampling := numeric.Stream(2)
	for _, c := range []struct {
		name   string
		trials int
		test   func([]float64) Diagnostic
		wrong  func(*rand.Rand, float64) float64
	}{
		{"Jarque-Bera", 1000, JarqueBera, fatTailed},
		{"Lilliefors", 1000, Lilliefors, fatTailed},
		{"Ljung-Box", 1000, func(x []float64) Diagnostic { return LjungBox(x, 0) }, autoregressive},
		{"Ljung-Box on squares", 1000, LjungBoxSquared, clustered},
		{"ARCH-LM", 1000, ArchLM, clustered},
		{"Hellinger", 150, func(x []float64) Diagnostic { return Hellinger(x, law.Normal{}, resampling) }, fatTailed},
		{"likelihood ratio", 1000, func(x []float64) Diagnostic { // a free mean against a zero one
			return LikelihoodRatio(float64(len(x))*floats.Sum(x)/float64(len(x))*floats.Sum(x)/float64(len(x))/2, 0, 1)
		}, drifting},
	} {
		size := rejections(c.trials, series(500, gaussian), c.test)
		power := rejections(c.trials/5, series(500, c.wrong), c.test)
		t.Logf("%s: size %.3f, power %.3f", c.name, size, power)
		if math.Abs(size-significance) > 3*math.Sqrt(significance*(1-significance)/float64(c.trials)) || power < 0.9 {
			t.Errorf("%s rejects %.3f of true hypotheses and %.3f of false ones", c.name, size, power)
		}
	}
}

func TestLillieforsPValuesAreUniform(t *testing.T) {
	for _, n := range []int{30, 300} {
		rng, p := numeric.Stream(3), make([]float64, 3000)
		for i := range p {
			p[i] = *Lilliefors(series(n, gaussian)(rng)).P
		}
		slices.Sort(p)
		for _, level := range []float64{0.1, 0.25, 0.5, 0.75, 0.9} {
			if got := percentile(p, level); math.Abs(got-level) > 0.04 {
				t.Errorf("n = %d: the %g quantile of the p-values is %.3f", n, level, got)
			}
		}
	}
}

// Two unit normals a apart are √(1 − exp(−a²/8)) apart.
func TestHellingerDistanceOfShiftedNormals(t *testing.T) {
	rng := numeric.Stream(4)
	got := Hellinger(series(20_000, gaussian)(rng), law.Scale(law.Normal{}, 1, 1), rng)
	near(t, "distance", *got.Statistic, math.Sqrt(1-math.Exp(-1.0/8)), 0.02)
}

func TestDegenerateSamplesGetAReason(t *testing.T) {
	for name, x := range map[string][]float64{"constant": slices.Repeat([]float64{0.1}, 100), "short": {1, 2, 4}, "single": {1}} {
		for i, d := range []Diagnostic{
			JarqueBera(x), Lilliefors(x), LjungBox(x, 0), LjungBoxSquared(x), ArchLM(x), Hellinger(x, law.Normal{}, numeric.Stream(1)),
		} {
			if d.Statistic != nil || d.P != nil || d.Reason == "" {
				t.Errorf("%s sample, test %d: %+v", name, i, d)
			}
		}
	}
}

func TestJarqueBeraNamesTheCause(t *testing.T) {
	for word, next := range map[string]func(*rand.Rand, float64) float64{
		"fatter":  fatTailed,
		"thinner": func(rng *rand.Rand, _ float64) float64 { return rng.Float64() },
		"longer":  func(rng *rand.Rand, _ float64) float64 { return math.Abs(rng.NormFloat64()) },
	} {
		if got := JarqueBera(series(2000, next)(numeric.Stream(5))).Verdict; !strings.Contains(got, word) {
			t.Errorf("verdict %q lacks %q", got, word)
		}
	}
}
