package regional

import "math"

// modelForm is one shape of model: the prior variance that it gives to a linear
// trend in the descriptors, to their similarity, to proximity on the ground, and
// to the product of the last two.
type modelForm struct {
	Name       string  `json:"name"`
	Linear     float64 `json:"linear"`
	Similarity float64 `json:"like"`
	Proximity  float64 `json:"near"`
	Product    float64 `json:"both"`
	RangeKM    float64 `json:"range_km"`
	// Noise multiplies the variance that is left to each gauge alone.
	Noise float64 `json:"noise"`
}

// forms are the shapes that a fit chooses from, simplest first. The last is the
// usual one.
var forms = []modelForm{
	{Name: "water balance and mean curve", RangeKM: 1, Noise: 1},
	{Name: "robust regression", Linear: 0.05, RangeKM: 1, Noise: 3},
	{Name: "kriging over likeness", Linear: 0.005, Similarity: 1, RangeKM: 1, Noise: 1.5},
	{
		Name:       "kriging over likeness and distance, smooth",
		Linear:     0.005,
		Similarity: 1,
		Proximity:  0.15,
		Product:    0.25,
		RangeKM:    80,
		Noise:      4,
	},
	{
		Name:       "kriging over likeness and distance",
		Linear:     0.005,
		Similarity: 1,
		Proximity:  0.15,
		Product:    0.25,
		RangeKM:    25,
		Noise:      1,
	},
}

// place is where a catchment lies among descriptors and on the ground.
type place struct {
	// At holds standardised descriptors, each times its weight.
	At vector `json:"at"`
	KM point  `json:"km"`
	// BlurKM2 adds to squared distances: a large catchment is close to no one point.
	BlurKM2 float64 `json:"blur_km2"`
}

func placeOf(x *vector, centre point, areaKM2 float64) place {
	const blurPerArea = 0.9 // assumed
	p := place{KM: centre, BlurKM2: blurPerArea * areaKM2}
	for d := range x {
		p.At[d] = x[d] * descriptors[d].weight
	}
	return p
}

// kernels returns the similarity and the proximity of two places, each from 0
// to 1. Both are rational quadratic kernels, which fall off slowly and cost no
// exponential.
func (p *place) kernels(q *place, perKM2 float64) (similarity, proximity float64) {
	a := &p.At
	b := &q.At
	d := func(i int) float64 { return (a[i] - b[i]) * (a[i] - b[i]) }
	// The sums are paired so that the additions can run side by side.
	s0 := ((d(0) + d(1)) + (d(2) + d(3))) + ((d(4) + d(5)) + (d(6) + d(7)))
	s1 := ((d(8) + d(9)) + (d(10) + d(11))) + ((d(12) + d(13)) + (d(14) + d(15))) + (d(16) + 1)
	squaredKM := p.KM.squaredKM(&q.KM) + p.BlurKM2 + q.BlurKM2
	return 1 / (s0 + s1), 1 / math.Sqrt(1+squaredKM*perKM2)
}

// kernels is written out for exactly this many descriptors.
var _ [descriptorCount]struct{} = [17]struct{}{}

// knot is one basis function of a surface. It lies between gauges, never at one.
type knot struct {
	place
	// Weights of similarity, proximity and their product, for each target.
	Similarity [targetCount]float64 `json:"like"`
	Proximity  [targetCount]float64 `json:"near"`
	Product    [targetCount]float64 `json:"both"`
}

// surface gives every target as a function of the descriptors and of position.
type surface struct {
	Form     modelForm            `json:"form"`
	Centre   [targetCount]float64 `json:"centre"`
	Constant [targetCount]float64 `json:"constant"`
	Trend    [targetCount]vector  `json:"trend"`
	Knots    []knot               `json:"knots"`
}

// departureScale is the scale of a target's departures from its centre. Dry
// catchments differ more among themselves than wet ones, except in BFI.
func departureScale(target int, x *vector) float64 {
	if target == targetRunoff || target == targetQ95 || target == targetQ50 {
		return math.Exp(-0.2 * x[dRainfall])
	}
	return 1
}

// at returns the targets for standardised descriptors x at p.
func (s *surface) at(x *vector, p *place) (y [targetCount]float64) {
	y = s.Constant
	perKM2 := 1 / (s.Form.RangeKM * s.Form.RangeKM)
	var y0, y1, y2, y3, y4, y5 float64 // Kept apart so that they stay in registers.
	for i := range s.Knots {
		k := &s.Knots[i]
		similarity, proximity := p.kernels(&k.place, perKM2)
		y0 += similarity*(k.Similarity[0]+proximity*k.Product[0]) + proximity*k.Proximity[0]
		y1 += similarity*(k.Similarity[1]+proximity*k.Product[1]) + proximity*k.Proximity[1]
		y2 += similarity*(k.Similarity[2]+proximity*k.Product[2]) + proximity*k.Proximity[2]
		y3 += similarity*(k.Similarity[3]+proximity*k.Product[3]) + proximity*k.Proximity[3]
		y4 += similarity*(k.Similarity[4]+proximity*k.Product[4]) + proximity*k.Proximity[4]
		y5 += similarity*(k.Similarity[5]+proximity*k.Product[5]) + proximity*k.Proximity[5]
	}
	for t, sum := range [targetCount]float64{y0, y1, y2, y3, y4, y5} {
		y[t] = s.Centre[t] + departureScale(t, x)*(y[t]+sum+dot(x, &s.Trend[t]))
	}
	return y
}

func dot(a, b *vector) (sum float64) {
	for d := range a {
		sum += a[d] * b[d]
	}
	return sum
}
