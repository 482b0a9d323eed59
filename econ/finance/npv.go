package finance

// Discount is a discount rate, compiled for the Model that made it.
type Discount struct {
	factors []float64
	weights amounts // present value of one unit of each amount
}

// At compiles a discount rate for [Model.NPVs].
func (m *Model) At(rate float64) Discount {
	d := Discount{factors: m.discountFactors([]RateStep{{Rate: rate}})}
	for k, flows := range m.unitFlows {
		d.weights[k] = dot(flows, d.factors)
	}
	return d
}

// discountFactors returns the factor of each year of the calendar.
func (m *Model) discountFactors(steps []RateStep) []float64 {
	factors := make([]float64, len(m.calendar)+1)
	factors[0] = 1
	for year := 1; year < len(factors); year++ {
		for len(steps) > 1 && steps[1].FromYear <= year {
			steps = steps[1:]
		}
		factors[year] = factors[year-1] / (1 + steps[0].Rate)
	}
	if m.terms.DiscountFirstYear {
		return factors[1:]
	}
	return factors[:len(m.calendar)]
}

// NPV returns the net present value of a scheme at the discount rate.
func (m *Model) NPV(s *Scheme) float64 {
	var a amounts
	m.amounts(s, &a)
	return m.value(&a, &m.discount)
}

// NPVs sets npv[i] to the net present value of a scheme at rates[i].
func (m *Model) NPVs(s *Scheme, rates []Discount, npv []float64) {
	var a amounts
	m.amounts(s, &a)
	if m.linear {
		for i := range rates {
			npv[i] = a.dot(&rates[i].weights)
		}
		return
	}
	var buffer [maxYears]float64
	flows := m.flows(&a, &buffer)
	for i := range rates {
		npv[i] = dot(flows, rates[i].factors)
	}
}

// value returns the net present value of the amounts.
func (m *Model) value(a *amounts, d *Discount) float64 {
	if m.linear {
		return a.dot(&d.weights)
	}
	var buffer [maxYears]float64
	return dot(m.flows(a, &buffer), d.factors)
}

func (a *amounts) dot(b *amounts) (sum float64) {
	for k := range a {
		sum += a[k] * b[k]
	}
	return sum
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}
