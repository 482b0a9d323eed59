package finance

import (
	"math"
	"slices"
)

// presentValue returns the present value of yearly flows, the first of which
// falls now.
func presentValue(rate float64, flows []float64) float64 {
	discountFactor := 1 / (1 + rate)
	sum := 0.0
	for _, flow := range slices.Backward(flows) {
		sum = sum*discountFactor + flow
	}
	return sum
}

// internalRate returns the rate above -100% at which the present value of yearly
// flows is zero, and how many such rates there are. With none it returns NaN.
// With several it returns the highest, above which an investment never pays.
func internalRate(flows []float64) (rate float64, count int) {
	for len(flows) > 0 && flows[0] == 0 {
		flows = flows[1:]
	}
	for len(flows) > 0 && flows[len(flows)-1] == 0 {
		flows = flows[:len(flows)-1]
	}
	// The present value is a polynomial in x = 1/(1+rate), so its least positive
	// root is the highest rate.
	var found [8]float64
	roots := positiveRoots(flows, found[:0])
	if len(roots) == 0 {
		return math.NaN(), 0
	}
	return 1/roots[0] - 1, len(roots)
}

// returnOn returns the IRR of flows, and whether they have several. It gives NaN
// where nothing is invested or the flow opens with a gain: a root of such a flow
// is a cost of borrowing, not a return.
func returnOn(invested float64, flows []float64) (rate float64, several bool) {
	for len(flows) > 1 && flows[0] == 0 {
		flows = flows[1:]
	}
	if invested <= 0 || flows[0] > 0 {
		return math.NaN(), false
	}
	rate, count := internalRate(flows)
	return rate, count > 1
}

// IRR returns the project's internal rate of return: the highest where
// there are several, and NaN where there is none.
func (m *Model) IRR(s *Scheme) float64 {
	var a amounts
	var buffer [maxYears]float64
	m.amounts(s, &a)
	rate, _ := returnOn(a[capitalAmount]-a[grantAmount], m.flows(&a, &buffer))
	return rate
}

// IRRWithYields returns the project's internal rate of return if the output of
// operating year i, from 0, is yields[i] times the mean. Later years are mean years.
func (m *Model) IRRWithYields(s *Scheme, yields []float64) float64 {
	var buffer [maxYears]float64
	flows := buffer[:len(m.calendar)]
	var a amounts
	var carried lossesCarried
	var y Year
	for t := range flows {
		inYear := *s
		if i := t - m.building; i >= 0 && i < len(yields) {
			inYear.ScaleOutput(yields[i])
		}
		m.amounts(&inYear, &a)
		m.year(&a, t, &carried, &y)
		flows[t] = y.Project
	}
	rate, _ := returnOn(a[capitalAmount]-a[grantAmount], flows)
	return rate
}
