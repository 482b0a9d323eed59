package flow

// Take is the rule that says how much of a river a scheme may divert.
type Take struct {
	// HandsOffM3S is the flow of each month below which nothing is taken.
	HandsOffM3S [12]float64
	// Share is the part of the flow above the hands-off flow that may be
	// taken; 1 is all of it.
	Share float64
	// CapM3S is the most that may be taken; 0 means no limit.
	CapM3S float64
}

// ConstantTake returns the rule that leaves handsOffM3S in the river all year
// and allows the rest to be taken.
func ConstantTake(handsOffM3S float64) Take {
	t := Take{Share: 1}
	for m := range t.HandsOffM3S {
		t.HandsOffM3S[m] = handsOffM3S
	}
	return t
}

// Usable returns the flow that may be diverted in a month (0 is January) when
// the river carries riverM3S.
func (t *Take) Usable(month int, riverM3S float64) float64 {
	q := (riverM3S - t.HandsOffM3S[month]) * t.Share
	if q <= 0 {
		return 0
	}
	if t.CapM3S > 0 && q > t.CapM3S {
		return t.CapM3S
	}
	return q
}
