package finance

import "math"

// Measures are the results of appraising one scheme. One that does not exist is NaN.
type Measures struct {
	CapitalCost            float64 `col:"capital_cost" doc:"Total capital cost, before any grant."`
	Grant                  float64 `col:"grant" doc:"Capital grant."`
	GrossRevenue           float64 `col:"gross_revenue" doc:"Sales, purchases avoided and support in the first operating year."`
	OperationCost          float64 `col:"operation_cost" doc:"Operation and maintenance in the first operating year."`
	Insurance              float64 `col:"insurance" doc:"Insurance in the first operating year."`
	ConnectionCharges      float64 `col:"connection_charges" doc:"Standing and capacity charges in the first operating year."`
	AbstractionCharge      float64 `col:"abstraction_charge" doc:"Abstraction charge in the first operating year."`
	LocalRates             float64 `col:"local_rates" doc:"Local rates in the first operating year."`
	Royalty                float64 `col:"royalty" doc:"Royalty or rent in the first operating year."`
	NetRevenue             float64 `col:"net_revenue" doc:"Gross revenue less all six charges in the first operating year, before tax."`
	IRR                    float64 `col:"irr" doc:"Real internal rate of return of the project, after any grant and tax and without debt; null where there is none."`
	SeveralIRRs            bool    `col:"several_irrs" doc:"True where the project or equity cash flow has more than one rate of return; the highest is given."`
	EquityIRR              float64 `col:"equity_irr" doc:"Real internal rate of return on the owner's own money; null without debt."`
	NPV                    float64 `col:"npv" doc:"Net present value of the project at the discount rate."`
	NPVDeclining           float64 `col:"npv_declining" doc:"Net present value at finance.declining_rates; null without them."`
	BenefitCost            float64 `col:"benefit_cost_ratio" doc:"Present value of all income over that of all costs."`
	NetBenefitCost         float64 `col:"net_benefit_cost_ratio" doc:"Present value of income less yearly costs, over that of capital and replacements."`
	PaybackYears           float64 `col:"payback_years" doc:"Operating years until the cumulative cash flow turns positive for good; null if it never does."`
	DiscountedPaybackYears float64 `col:"discounted_payback_years" doc:"The same for the discounted cash flow."`
	ReturnOnInvestment     float64 `col:"return_on_investment" doc:"Mean yearly cash flow less straight-line depreciation, over the capital cost net of grant."`
	LCOEPerMWh             float64 `col:"lcoe_per_mwh" doc:"Levelised cost of a MWh generated, at the discount rate, without grant, tax or the charges that are shares of revenue."`
	BreakEvenPerMWh        float64 `col:"break_even_per_mwh" doc:"Level real price of a useful MWh at which the IRR equals the hurdle rate, with grant, royalty and tax."`
	CO2AvoidedT            float64 `col:"co2_avoided_t" doc:"Carbon dioxide avoided in a year, tonnes."`
}

// Appraise returns every measure of a scheme (Jones 1988, §4.5; ESHA 2004,
// §8.4; Ramos 2000, §10.2.4).
func (m *Model) Appraise(s *Scheme) Measures {
	var a amounts
	m.amounts(s, &a)
	charges := m.firstYearCharges(s)
	r := Measures{
		CapitalCost:       a[capitalAmount],
		Grant:             a[grantAmount],
		OperationCost:     charges.operation,
		Insurance:         charges.insurance,
		ConnectionCharges: charges.connection,
		AbstractionCharge: charges.abstraction,
		LocalRates:        charges.rates,
		NPV:               m.value(&a, &m.discount),
		EquityIRR:         math.NaN(),
		NPVDeclining:      math.NaN(),
	}
	var projectBuffer, equityBuffer [maxYears]float64
	project := projectBuffer[:len(m.calendar)]
	equity := equityBuffer[:len(m.calendar)]
	var income, outlay, running, lifeCost float64 // present values
	var undiscountedNet float64
	var carried lossesCarried
	var y Year
	for t, factor := range m.discount.factors {
		m.year(&a, t, &carried, &y)
		project[t] = y.Project
		equity[t] = y.Equity
		undiscountedNet += y.Project
		income += factor * (y.Sales + y.Support + y.Grant + max(y.Residual, 0))
		outlay += factor * (y.Capital + y.Replacement + max(-y.Residual, 0))
		running += factor * (y.Charges + y.Royalty + y.ProjectTax)
		lifeCost += factor * (y.Capital + y.Replacement + y.Charges - m.revenueRates(&y) - y.Residual)
		if t == m.building {
			r.GrossRevenue = y.Sales + y.Support
			r.LocalRates += m.revenueRates(&y)
			r.Royalty = y.Royalty
			r.NetRevenue = r.GrossRevenue - y.Charges - y.Royalty
		}
	}
	netCapital := r.CapitalCost - r.Grant
	r.IRR, r.SeveralIRRs = returnOn(netCapital, project)
	if m.terms.Debt != nil {
		var several bool
		r.EquityIRR, several = returnOn(netCapital, equity)
		r.SeveralIRRs = r.SeveralIRRs || several
	}
	if m.declining != nil {
		r.NPVDeclining = dot(project, m.declining)
	}
	r.BenefitCost = ratio(income, outlay+running)
	r.NetBenefitCost = ratio(income-running, outlay)
	r.ReturnOnInvestment = ratio(undiscountedNet/float64(m.terms.LifeYears), netCapital)
	r.PaybackYears = m.payback(project)
	for t, factor := range m.discount.factors {
		project[t] *= factor
	}
	r.DiscountedPaybackYears = m.payback(project)
	r.LCOEPerMWh = ratio(lifeCost, m.PresentValue(s.EnergyMWh))
	usefulMWh := s.EnergyMWh * m.plan.UsefulShare(&s.Output)
	r.BreakEvenPerMWh = ratio(m.breakEvenRevenue(a), usefulMWh)
	r.CO2AvoidedT = usefulMWh * m.terms.CO2TonnesPerMWh
	return r
}

// PresentValue returns the value, at the discount rate, of the same quantity
// in every operating year.
func (m *Model) PresentValue(yearly float64) float64 {
	sum := 0.0
	for _, factor := range m.discount.factors[m.building:] {
		sum += factor
	}
	return yearly * sum
}

// Receipts returns the present value of all that a scheme is paid, its grant
// included, and its revenue in the first operating year. The public cost of a
// tariff is the difference between the receipts under it and under the market's.
func (m *Model) Receipts(s *Scheme) (presentValue, firstYear float64) {
	var a amounts
	m.amounts(s, &a)
	sales, support := m.plan.Year(a.income(), 0)
	if m.plan.Linear() {
		return a.dot(&m.receiptWeights), sales + support
	}
	return m.receipts(&a), sales + support
}

func (m *Model) receipts(a *amounts) (sum float64) {
	for t, factor := range m.discount.factors {
		if t < m.building {
			sum += factor * a[grantAmount] * m.calendar[t].building
		} else {
			sales, support := m.plan.Year(a.income(), t-m.building)
			sum += factor * (sales + support)
		}
	}
	return sum
}

// payback returns the operating years until the sum of flows turns positive for
// good, or NaN. It interpolates within the last year that starts in deficit.
func (m *Model) payback(flows []float64) float64 {
	years := 0.0
	sum := 0.0
	for t, flow := range flows {
		if sum < 0 && sum+flow >= 0 {
			years = float64(t-m.building) - sum/flow
		}
		sum += flow
	}
	if sum < 0 {
		return math.NaN()
	}
	return years
}

// breakEvenRevenue returns the level revenue that makes the NPV at the hurdle
// rate zero, by the secant method. The first step is exact unless losses are
// carried forward.
func (m *Model) breakEvenRevenue(a amounts) float64 {
	const (
		maxIterations = 50
		tolerance     = 1e-12 // of the NPV, relative to the capital cost
	)
	clear(a.income()[:])
	lastRevenue := 0.0
	lastNPV := m.value(&a, &m.hurdle)
	revenue := a[capitalAmount]/10 + a[chargesAmount] // first guess: payback in ten years
	for range maxIterations {
		a[flatAmount] = revenue
		npv := m.value(&a, &m.hurdle)
		if npv == lastNPV || math.Abs(npv) <= tolerance*a[capitalAmount] {
			break
		}
		step := npv * (revenue - lastRevenue) / (npv - lastNPV)
		lastRevenue = revenue
		lastNPV = npv
		revenue -= step
	}
	return revenue
}

// ratio returns a over b, or NaN unless b is above zero.
func ratio(a, b float64) float64 {
	if b <= 0 {
		return math.NaN()
	}
	return a / b
}
