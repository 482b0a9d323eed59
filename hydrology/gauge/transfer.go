package gauge

import (
	"cmp"
	"math"
	"slices"
)

// Scaled returns the record with its flows multiplied by each month's factor.
func (r Record) Scaled(factors [12]float64) Record {
	out := Record{Start: r.Start, FlowM3S: make([]float64, len(r.FlowM3S))}
	for i, month := range r.Months() {
		out.FlowM3S[i] = r.FlowM3S[i] * factors[month]
	}
	return out
}

// Transfer returns the record scaled to the mean flow of another site (Ramos
// 2000, §4.3.2, equation 4.8). A record that is always dry stays so.
func (r Record) Transfer(meanM3S float64) Record {
	var sum, days float64
	for _, q := range r.FlowM3S {
		if !math.IsNaN(q) {
			sum += q
			days++
		}
	}
	var factors [12]float64
	for m := range factors {
		if sum > 0 {
			factors[m] = meanM3S * days / sum
		}
	}
	return r.Scaled(factors)
}

// Exceedances returns, for each day, the share of the record with more flow.
// Equal flows take their places in order of date, and a gap stays NaN. Reading
// another site's curve at these shares transfers the order of wet and dry days
// and nothing else.
func (r Record) Exceedances() []float64 {
	shares := make([]float64, len(r.FlowM3S))
	var order []int
	for i, q := range r.FlowM3S {
		shares[i] = q
		if !math.IsNaN(q) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(r.FlowM3S[b], r.FlowM3S[a]), a-b) })
	for rank, i := range order {
		shares[i] = (float64(rank) + 0.5) / float64(len(order))
	}
	return shares
}
