package supply

import (
	"cmp"
	"math"
	"slices"
)

// Merit is what a scheme is ranked by.
type Merit struct {
	IRR float64 // NaN where there is none
	NPV float64
}

// Rank returns the indexes of the schemes, best first: by falling IRR, and
// then by falling NPV. A scheme with no IRR comes last if it loses money, and
// first if it gains without any investment. Equals keep their order.
func Rank(schemes []Merit) []int {
	type entry struct {
		Merit
		index int
	}
	entries := make([]entry, len(schemes))
	for i, m := range schemes {
		entries[i] = entry{Merit: Merit{IRR: m.rate(), NPV: m.NPV}, index: i}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.IRR != b.IRR {
			return cmp.Compare(b.IRR, a.IRR)
		}
		return cmp.Or(cmp.Compare(b.NPV, a.NPV), a.index-b.index)
	})
	order := make([]int, len(entries))
	for i, e := range entries {
		order[i] = e.index
	}
	return order
}

// Clears reports whether a scheme is viable at a hurdle rate.
func (m Merit) Clears(hurdleRate float64) bool { return m.rate() >= hurdleRate }

// rate returns the IRR or, where there is none, +Inf for a gain and -Inf for a loss.
func (m Merit) rate() float64 {
	switch {
	case !math.IsNaN(m.IRR):
		return m.IRR
	case m.NPV > 0:
		return math.Inf(1)
	}
	return math.Inf(-1)
}

// Total is the sum of some schemes.
type Total struct {
	Schemes     int
	CapacityKW  float64
	EnergyMWh   float64
	CapitalCost float64
}

// Add counts one more scheme. Added in rank order, the running totals are the
// curve of capacity against IRR (Jones 1988, Figure 5.9).
func (t *Total) Add(capacityKW, energyMWh, capitalCost float64) {
	t.Schemes++
	t.CapacityKW += capacityKW
	t.EnergyMWh += energyMWh
	t.CapitalCost += capitalCost
}
