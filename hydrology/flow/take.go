package flow

import "cmp"

// Take is the rule that says how much of a river a scheme may divert.
type Take struct {
	// HandsOffM3S is the flow of each month below which nothing is taken.
	HandsOffM3S [12]float64
	// Share is the part of the flow above the hands-off flow that may be
	// taken; 1 is all of it.
	Share float64
	// CapM3S is the most that may be taken; 0 means no limit.
	CapM3S float64

	// SeasonShare replaces Share in each month where it is not 0.
	SeasonShare [12]float64
	// A hands-off flow that is below RisesToM3S rises with the river, in a straight
	// line, to reach it when the river carries RisenAtM3S, which must be no less.
	// In a higher river it rises no further.
	RisesToM3S, RisenAtM3S float64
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

// ShareIn returns the share that may be taken in a month (0 is January).
func (t *Take) ShareIn(month int) float64 { return cmp.Or(t.SeasonShare[month], t.Share) }

// Alike reports whether two months have the same conditions.
func (t *Take) Alike(month, other int) bool {
	return t.HandsOffM3S[month] == t.HandsOffM3S[other] && t.SeasonShare[month] == t.SeasonShare[other]
}

// Usable returns the flow that may be diverted in a month (0 is January) when
// the river carries riverM3S.
func (t *Take) Usable(month int, riverM3S float64) float64 {
	handsOff := t.HandsOffM3S[month]
	if t.RisesToM3S > handsOff && riverM3S > handsOff {
		if riverM3S >= t.RisenAtM3S {
			handsOff = t.RisesToM3S
		} else {
			spareM3S := (t.RisenAtM3S - t.RisesToM3S) * (riverM3S - handsOff) / (t.RisenAtM3S - handsOff)
			handsOff = riverM3S - spareM3S
		}
	}
	q := (riverM3S - handsOff) * t.ShareIn(month)
	if q <= 0 {
		return 0
	}
	if t.CapM3S > 0 && q > t.CapM3S {
		return t.CapM3S
	}
	return q
}

// RiverM3S is the inverse of [Take.Usable], leaving the cap aside: it returns the
// flow of the river at which usableM3S may first be taken in a month.
func (t *Take) RiverM3S(month int, usableM3S float64) float64 {
	handsOff := t.HandsOffM3S[month]
	spareM3S := usableM3S / t.ShareIn(month)
	if t.RisesToM3S <= handsOff {
		return handsOff + spareM3S
	}
	if spareWhenRisen := t.RisenAtM3S - t.RisesToM3S; spareM3S < spareWhenRisen {
		return handsOff + (t.RisenAtM3S-handsOff)*spareM3S/spareWhenRisen
	}
	return t.RisesToM3S + spareM3S
}
