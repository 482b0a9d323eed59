package finance

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/econ/tariff"
)

// Scheme is one design at one site, as money sees it.
type Scheme struct {
	tariff.Output
	CapitalCost float64 // in Assumptions.CostBasis, before Terms.CapitalCostFactor
	WaterM3     float64 // turbined in a year
	Region      string  // sets the abstraction charge
}

// ScaleOutput multiplies the energy of every month, and the water used, by factor.
func (s *Scheme) ScaleOutput(factor float64) {
	s.EnergyMWh *= factor
	s.WaterM3 *= factor
	for m := range s.MonthlyMWh {
		s.MonthlyMWh[m] *= factor
	}
}

// Assumptions are all that an appraisal rests on, apart from the scheme.
type Assumptions struct {
	Tariff    tariff.Tariff
	Charges   Charges
	Terms     Terms
	Money     money.Converter
	CostBasis money.Basis // the money of Scheme.CapitalCost; that of the run if empty
}

// Model values schemes under one set of assumptions. It is safe for concurrent use.
type Model struct {
	plan           *tariff.Plan
	charges        Charges
	terms          Terms
	capitalFactor  float64
	building       int          // years before the first operating year
	calendar       []yearShares // building years, then operating years
	linear         bool         // the project's cash flow is linear in the amounts
	unitFlows      [amountCount][]float64
	discount       Discount
	hurdle         Discount
	receiptWeights amounts   // present value of what one unit of each amount pays
	declining      []float64 // discount factors; nil without declining rates
}

// amounts is all that a scheme's cash flow depends on: its Income, then the rest.
type amounts [amountCount]float64

const (
	capitalAmount = tariff.Parts + iota
	grantAmount
	chargesAmount
	flatAmount // level revenue outside the tariff, for the break-even price
	amountCount
)

func (a *amounts) income() *tariff.Income { return (*tariff.Income)(a[:tariff.Parts]) }

// NewModel checks the assumptions and compiles them. An error starts with the
// key of the setting at fault.
func NewModel(a Assumptions) (*Model, error) {
	if err := a.Terms.Validate(); err != nil {
		return nil, fmt.Errorf("finance: %w", err)
	}
	if err := a.Charges.Validate(); err != nil {
		return nil, fmt.Errorf("charges: %w", err)
	}
	plan, err := tariff.NewPlan(a.Tariff, tariff.Context{Years: a.Terms.LifeYears, Inflation: a.Terms.Inflation, Money: a.Money})
	if err != nil {
		return nil, err
	}
	chargeFactor, err := a.Money.Factor(a.Charges.Basis)
	if err != nil {
		return nil, fmt.Errorf("charges: %w", err)
	}
	costFactor, err := a.Money.Factor(a.CostBasis)
	if err != nil {
		return nil, fmt.Errorf("costs: %w", err)
	}
	m := &Model{
		plan:          plan,
		charges:       a.Charges.scaled(chargeFactor),
		terms:         a.Terms,
		capitalFactor: costFactor * a.Terms.CapitalCostFactor,
		building:      len(a.Terms.BuildingShares),
		calendar:      newCalendar(a.Terms, a.Charges.Escalation),
		linear:        plan.Linear() && (a.Terms.Tax == nil || a.Terms.Tax.OffsetLosses),
	}
	// The fast path takes its weights from the full cash flow, so the two cannot disagree.
	for k := range m.unitFlows {
		var unit amounts
		unit[k] = 1
		m.unitFlows[k] = make([]float64, len(m.calendar))
		m.projectFlows(&unit, m.unitFlows[k])
	}
	m.discount, m.hurdle = m.At(a.Terms.DiscountRate), m.At(a.Terms.Hurdle())
	for k := range m.receiptWeights {
		var unit amounts
		unit[k] = 1
		m.receiptWeights[k] = m.receipts(&unit)
	}
	if len(a.Terms.DecliningRates) > 0 {
		m.declining = m.discountFactors(a.Terms.DecliningRates)
	}
	return m, nil
}

// Plan returns the compiled tariff.
func (m *Model) Plan() *tariff.Plan { return m.plan }

// CapitalFactor returns the multiplier that brings Scheme.CapitalCost, or any
// part of it, to the cost that the model appraises.
func (m *Model) CapitalFactor() float64 { return m.capitalFactor }

func (m *Model) amounts(s *Scheme, a *amounts) {
	*a.income() = m.plan.Income(&s.Output)
	a[capitalAmount] = s.CapitalCost * m.capitalFactor
	a[grantAmount] = m.plan.Grant(a[capitalAmount], s.CapacityKW)
	a[chargesAmount] = m.bill(s).total()
}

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
	var room [maxYears]float64
	flows := m.flows(&a, &room)
	for i := range rates {
		npv[i] = dot(flows, rates[i].factors)
	}
}

// IRR returns the project's internal rate of return: the highest where
// there are several, and NaN where there is none.
func (m *Model) IRR(s *Scheme) float64 {
	var a amounts
	var room [maxYears]float64
	m.amounts(s, &a)
	rate, _ := returnOn(a[capitalAmount]-a[grantAmount], m.flows(&a, &room))
	return rate
}

// IRRWithYields returns the project's internal rate of return if the output of
// operating year i, from 0, is yields[i] times the mean. Later years are mean years.
func (m *Model) IRRWithYields(s *Scheme, yields []float64) float64 {
	var room [maxYears]float64
	flows := room[:len(m.calendar)]
	var a amounts
	var carried losses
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
	best, bestNPV := -1, math.Inf(-1)
	for i := range designs {
		if npv := m.NPV(&designs[i]); npv > bestNPV {
			best, bestNPV = i, npv
		}
	}
	if objective != ByIRR {
		return best
	}
	bestIRR := math.Inf(-1)
	var a amounts
	var room [maxYears]float64
	for i := range designs {
		m.amounts(&designs[i], &a)
		flows := m.flows(&a, &room)
		// One evaluation shows that a flow with a single rate of return falls short.
		if changes, _ := signChanges(flows); changes == 1 && bestIRR > -1 && discounted(bestIRR, flows) <= 0 {
			continue
		}
		if rate, _ := returnOn(a[capitalAmount]-a[grantAmount], flows); rate > bestIRR {
			best, bestIRR = i, rate
		}
	}
	return best
}

func (m *Model) value(a *amounts, d *Discount) float64 {
	if m.linear {
		return a.dot(&d.weights)
	}
	var room [maxYears]float64
	return dot(m.flows(a, &room), d.factors)
}

// flows returns the project's cash flow, in room.
func (m *Model) flows(a *amounts, room *[maxYears]float64) []float64 {
	flows := room[:len(m.calendar)]
	if !m.linear {
		m.projectFlows(a, flows)
		return flows
	}
	clear(flows)
	for k, amount := range a {
		if amount != 0 {
			for t, unit := range m.unitFlows[k][:len(flows)] {
				flows[t] += amount * unit
			}
		}
	}
	return flows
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
