package linear

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func random(rows, columns int) Matrix {
	rng := rand.New(rand.NewPCG(uint64(rows), uint64(columns)))
	m := New(rows, columns)
	for _, row := range m {
		for j := range row {
			row[j] = rng.NormFloat64()
		}
	}
	return m
}

func dense(m Matrix) *mat.Dense {
	d := mat.NewDense(len(m), m.Columns(), nil)
	for i, row := range m {
		d.SetRow(i, row)
	}
	return d
}

func same(t *testing.T, what string, got Matrix, want mat.Matrix, tolerance float64) {
	t.Helper()
	if !mat.EqualApprox(dense(got), want, tolerance) {
		t.Errorf("%s differs at %d × %d", what, len(got), got.Columns())
	}
}

func TestProductsMatchGonum(t *testing.T) {
	for _, size := range [][3]int{{1, 1, 1}, {2, 3, 1}, {5, 7, 3}, {8, 4, 6}, {13, 9001, 11}, {31, 30, 33}} {
		a, b := random(size[0], size[1]), random(size[1], size[2])
		var product, gram mat.Dense
		product.Mul(dense(a), dense(b))
		same(t, "Product", Product(a, b), &product, 1e-10)
		gram.Mul(dense(a), dense(a).T())
		same(t, "Gram", Gram(a), &gram, 1e-10)
	}
}

func TestCorrelationMatchesGonum(t *testing.T) {
	series := random(7, 40)
	var covariance, correlation mat.SymDense
	stat.CovarianceMatrix(&covariance, dense(series).T(), nil)
	same(t, "Covariance", Covariance(series), &covariance, 1e-12)
	stat.CorrelationMatrix(&correlation, dense(series).T(), nil)
	same(t, "Correlation", Correlation(series), &correlation, 1e-12)
	same(t, "a constant row", Correlation(Matrix{{0.1, 0.1, 0.1}, {1, 2, 4}}), dense(Identity(2)), 0)
}

func TestCholesky(t *testing.T) {
	m := Gram(random(11, 30))
	l, rank := Root(m, 0)
	if rank < 11 {
		t.Fatal("a positive definite matrix was refused")
	}
	same(t, "L·Lᵀ", Gram(l), dense(m), 1e-11)
	same(t, "L⁻¹·L", Product(InvertLower(l), l), dense(Identity(11)), 1e-11)
	draws, out := random(5, 11), New(11, 5)
	LowerCrossInto(out, l, draws)
	same(t, "LowerCrossInto", out, dense(Cross(l, draws)), 1e-12)
	if _, rank := Root(Matrix{{1, 2}, {2, 1}}, 0); rank == 2 {
		t.Error("an indefinite matrix was factored")
	}
}

func TestEigen(t *testing.T) {
	cases := []Matrix{
		{{3}}, {{0, 1}, {1, 0}}, {{1, 1}, {1, 1}}, Identity(5), New(4, 4), {{1e-200, 2e-200}, {2e-200, -3e-200}},
		Gram(random(20, 50)), Gram(random(40, 6)),
	}
	for _, m := range cases {
		s := Eigen(m)
		same(t, "V·Vᵀ", Gram(s.Vectors), dense(Identity(len(m))), 1e-12)
		size := mat.Norm(dense(m), 1)
		for k, v := range s.Vectors {
			for i, x := range m.Apply(v) {
				if !(math.Abs(x-s.Values[k]*v[i]) <= 1e-13*size) || k > 0 && s.Values[k] < s.Values[k-1] {
					t.Fatalf("order %d: pair %d is no eigenpair, or is out of order", len(m), k)
				}
			}
		}
	}
}

func TestRoots(t *testing.T) {
	r := Correlation(random(9, 30))
	s := Eigen(r)
	same(t, "root squared", Product(s.Power(0.5), s.Power(0.5)), dense(r), 1e-12)
	same(t, "root by inverse root", Product(s.Power(0.5), s.Power(-0.5)), dense(Identity(9)), 1e-12)
}

func TestRepair(t *testing.T) {
	if _, repaired := Repair(Correlation(random(5, 100))); repaired {
		t.Error("a sound matrix was repaired")
	}
	singular := Correlation(random(30, 10))
	for _, r := range []Matrix{singular, {{1, 1}, {1, 1}}, {{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}}} {
		sound, repaired := Repair(r)
		if _, rank := Root(sound, 0); rank < len(sound) || !repaired || sound[1][1] != 1 {
			t.Errorf("order %d: repaired %v, factors %v", len(r), repaired, rank)
		}
	}
	sound, _ := Repair(singular)
	same(t, "a singular matrix after repair", sound, dense(singular), 1e-7)
}

func BenchmarkProduct500(b *testing.B) {
	m := random(500, 500)
	b.Run("linear", func(b *testing.B) {
		for b.Loop() {
			Product(m, m)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			new(mat.Dense).Mul(dense(m), dense(m))
		}
	})
}

func BenchmarkEigen500(b *testing.B) {
	m := Correlation(random(500, 1000))
	b.Run("linear", func(b *testing.B) {
		for b.Loop() {
			Eigen(m)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			new(mat.EigenSym).Factorize(mat.NewSymDense(len(m), dense(m).RawMatrix().Data), true)
		}
	})
}

func TestRootOfASingularMatrixStopsAtItsRank(t *testing.T) {
	rows := random(12, 7)
	copy(rows[2], rows[1])
	m := Gram(rows)
	l, rank := Root(m, 1e-10)
	if rank != 7 || l[2][2] != 0 {
		t.Errorf("the rank is %d, and a repeated row adds %v", rank, l[2][2])
	}
	same(t, "L·Lᵀ", Gram(l), dense(m), 1e-9)
}
