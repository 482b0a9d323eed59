package regional

import "gonum.org/v1/gonum/mat"

// maxKnots bounds the cost of an estimate, however many gauges were fitted.
const maxKnots = 500

// midpoints returns the places half way between each place and its nearest. A
// model is carried by these, so that it holds no gauge and can be published
// where the gauges' data cannot.
func midpoints(places []place, f *modelForm) []place {
	perKM2 := 1 / (f.RangeKM * f.RangeKM)
	nearest := make([]int, len(places))
	for i := range places {
		best := -1.0
		for j := range places {
			similarity, proximity := places[i].kernels(&places[j], perKM2)
			closeness := similarity * (1 + proximity)
			if j != i && closeness > best {
				best = closeness
				nearest[i] = j
			}
		}
	}
	var middles []place
	for i, j := range nearest {
		if nearest[j] == i && j < i {
			continue
		}
		m := places[i]
		other := &places[j]
		for d := range m.At {
			m.At[d] = (m.At[d] + other.At[d]) / 2
		}
		for d := range m.KM {
			m.KM[d] = (m.KM[d] + other.KM[d]) / 2
		}
		m.BlurKM2 = (m.BlurKM2 + other.BlurKM2) / 2
		middles = append(middles, m)
	}
	if len(middles) > maxKnots {
		return midpoints(middles, f)
	}
	return middles
}

// jitter is added to the diagonal of the knots' kernel matrix, to keep it
// positive definite.
const jitter = 1e-4

// project moves a fit from the gauges to knots: each kernel's part of the fit
// is replaced by the sum over knots that takes the same values at the knots.
// alpha holds each gauge's coefficient for each target.
func (s *sample) project(f *modelForm, alpha *mat.Dense) ([]knot, error) {
	if f.Similarity == 0 {
		return nil, nil
	}
	places := midpoints(s.places, f)
	knots := make([]knot, len(places))
	perKM2 := 1 / (f.RangeKM * f.RangeKM)
	for _, term := range []struct {
		variance float64
		kernel   func(similarity, proximity float64) float64
		weights  func(*knot) []float64
	}{
		{
			variance: f.Similarity,
			kernel:   func(similarity, _ float64) float64 { return similarity },
			weights:  func(k *knot) []float64 { return k.Similarity[:] },
		},
		{
			variance: f.Proximity,
			kernel:   func(_, proximity float64) float64 { return proximity },
			weights:  func(k *knot) []float64 { return k.Proximity[:] },
		},
		{
			variance: f.Product,
			kernel:   func(similarity, proximity float64) float64 { return similarity * proximity },
			weights:  func(k *knot) []float64 { return k.Product[:] },
		},
	} {
		among := mat.NewSymDense(len(places), nil)
		across := mat.NewDense(len(places), len(s.places), nil)
		for i := range places {
			knots[i].place = places[i]
			for j := i; j < len(places); j++ {
				among.SetSym(i, j, term.kernel(places[i].kernels(&places[j], perKM2)))
			}
			among.SetSym(i, i, among.At(i, i)+jitter)
			for j := range s.places {
				across.Set(i, j, term.variance*term.kernel(places[i].kernels(&s.places[j], perKM2)))
			}
		}
		var values, weights mat.Dense
		var chol mat.Cholesky
		values.Mul(across, alpha)
		if !chol.Factorize(among) || chol.SolveTo(&weights, &values) != nil {
			return nil, errSingular
		}
		for i := range knots {
			copy(term.weights(&knots[i]), weights.RawRowView(i))
		}
	}
	return knots, nil
}
