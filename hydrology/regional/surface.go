package regional

import "math"

// form is one shape of model: the prior variance that it gives to a linear
// trend in the descriptors, to likeness of descriptors, to nearness, and to the
// two together.
type form struct {
	Name    string  `json:"name"`
	Linear  float64 `json:"linear"`
	Like    float64 `json:"like"`
	Near    float64 `json:"near"`
	Both    float64 `json:"both"`
	RangeKM float64 `json:"range_km"`
	// Noise multiplies the variance that is left to each gauge alone.
	Noise float64 `json:"noise"`
}

// forms are the shapes that a fit chooses from, simplest first. The last is the
// usual one.
var forms = []form{
	{"water balance and mean curve", 0, 0, 0, 0, 1, 1},
	{"robust regression", 0.05, 0, 0, 0, 1, 3},
	{"kriging over likeness", 0.005, 1, 0, 0, 1, 1.5},
	{"kriging over likeness and distance, smooth", 0.005, 1, 0.15, 0.25, 80, 4},
	{"kriging over likeness and distance", 0.005, 1, 0.15, 0.25, 25, 1},
}

// place is where a catchment lies among descriptors and on the ground.
type place struct {
	// At holds standardised descriptors, each times its weight.
	At vector `json:"at"`
	KM point  `json:"km"`
	// BlurKM2 adds to squared distances: a large catchment is near nowhere.
	BlurKM2 float64 `json:"blur_km2"`
}

func placeOf(x *vector, centre point, areaKM2 float64) place {
	p := place{KM: centre, BlurKM2: 0.9 * areaKM2}
	for d := range x {
		p.At[d] = x[d] * descriptors[d].weight
	}
	return p
}

// kernels returns how alike and how near two places are, each from 0 to 1.
// Both fall off slowly, and neither costs an exponential.
func (p *place) kernels(q *place, perKM2 float64) (like, near float64) {
	a, b := &p.At, &q.At
	d := func(i int) float64 { return (a[i] - b[i]) * (a[i] - b[i]) }
	s0 := ((d(0) + d(1)) + (d(2) + d(3))) + ((d(4) + d(5)) + (d(6) + d(7)))
	s1 := ((d(8) + d(9)) + (d(10) + d(11))) + ((d(12) + d(13)) + (d(14) + d(15))) + (d(16) + 1)
	return 1 / (s0 + s1), 1 / math.Sqrt(1+(p.KM.squaredKM(&q.KM)+p.BlurKM2+q.BlurKM2)*perKM2)
}

// kernels is written out for exactly this many descriptors.
var _ [descriptorCount]struct{} = [17]struct{}{}

// knot is one basis function of a surface. It lies between gauges, never at one.
type knot struct {
	place
	// Weights of likeness, nearness and their product, for each target.
	Like [targetCount]float64 `json:"like"`
	Near [targetCount]float64 `json:"near"`
	Both [targetCount]float64 `json:"both"`
}

// surface gives every target as a function of the descriptors and of position.
type surface struct {
	Form     form                 `json:"form"`
	Centre   [targetCount]float64 `json:"centre"`
	Constant [targetCount]float64 `json:"constant"`
	Trend    [targetCount]vector  `json:"trend"`
	Knots    []knot               `json:"knots"`
}

// swing is the scale of a target's departures from its centre. Dry catchments
// differ more among themselves than wet ones, except in BFI.
func swing(target int, x *vector) float64 {
	if target == tRunoff || target == tQ95 || target == tQ50 {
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
		like, near := p.kernels(&k.place, perKM2)
		y0 += like*(k.Like[0]+near*k.Both[0]) + near*k.Near[0]
		y1 += like*(k.Like[1]+near*k.Both[1]) + near*k.Near[1]
		y2 += like*(k.Like[2]+near*k.Both[2]) + near*k.Near[2]
		y3 += like*(k.Like[3]+near*k.Both[3]) + near*k.Near[3]
		y4 += like*(k.Like[4]+near*k.Both[4]) + near*k.Near[4]
		y5 += like*(k.Like[5]+near*k.Both[5]) + near*k.Near[5]
	}
	for t, sum := range [targetCount]float64{y0, y1, y2, y3, y4, y5} {
		y[t] = s.Centre[t] + swing(t, x)*(y[t]+sum+dot(x, &s.Trend[t]))
	}
	return y
}

func dot(a, b *vector) (sum float64) {
	for d := range a {
		sum += a[d] * b[d]
	}
	return sum
}
