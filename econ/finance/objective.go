package finance

import "math"

// Objective is what a developer makes greatest when choosing a design.
type Objective string

// The objectives.
const (
	ByIRR Objective = "irr"
	ByNPV Objective = "npv"
)

// Best returns the index of the design that best meets the objective, the
// first of equals, or -1 if there are none. Where no design has an IRR, the
// one with the greatest NPV is best.
func (m *Model) Best(designs []Scheme, objective Objective) int {
	best := -1
	bestNPV := math.Inf(-1)
	for i := range designs {
		if npv := m.NPV(&designs[i]); npv > bestNPV {
			best = i
			bestNPV = npv
		}
	}
	if objective != ByIRR {
		return best
	}
	bestIRR := math.Inf(-1)
	var a amounts
	var buffer [maxYears]float64
	for i := range designs {
		m.amounts(&designs[i], &a)
		flows := m.flows(&a, &buffer)
		// One evaluation shows that a flow with a single rate of return falls short.
		changes, _ := signChanges(flows)
		if changes == 1 && bestIRR > -1 && presentValue(bestIRR, flows) <= 0 {
			continue
		}
		if rate, _ := returnOn(a[capitalAmount]-a[grantAmount], flows); rate > bestIRR {
			best = i
			bestIRR = rate
		}
	}
	return best
}
