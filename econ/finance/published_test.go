package finance

import (
	"math"
	"testing"

	"github.com/headrace/headrace/econ/tariff"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func flat(price float64) tariff.Price { return tariff.Price{Rate: tariff.Rate{PricePerMWh: &price}} }

// level has capital at year 0, a flat price and no charges.
func level(price, rate float64, years int) Assumptions {
	return Assumptions{
		Tariff: tariff.Tariff{Price: flat(price)},
		Terms:  Terms{DiscountRate: rate, LifeYears: years, BuildingShares: []float64{1}, CapitalCostFactor: 1},
	}
}

func scheme(capital, energyMWh float64) *Scheme {
	return &Scheme{CapitalCost: capital, Output: tariff.Output{CapacityKW: energyMWh / 4, EnergyMWh: energyMWh}}
}

func model(t testing.TB, a Assumptions) *Model {
	t.Helper()
	m, err := NewModel(a)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const eshaCapital = 6608928

// eshaA is ESHA (2004), §8.4.3.1. Its "lifetime" of 35 years has 33 of operation.
func eshaA(priceShare, rate float64, lifetime int) Assumptions {
	a := level(priceShare*1005320/15750, rate, lifetime-2)
	a.Tariff.Escalation = -0.01
	a.Charges.OperationShare = 0.04
	a.Terms.DiscountFirstYear = true
	a.Terms.BuildingShares = []float64{82087.0 / eshaCapital, 75988.0 / eshaCapital, 3074165.0 / eshaCapital, 3376688.0 / eshaCapital}
	return a
}

func TestESHAExampleA(t *testing.T) {
	m, s := model(t, eshaA(1, 0.08, 35)), scheme(eshaCapital, 15750)
	years := m.CashFlow(s)
	for year, want := range map[int]float64{-4: -82087, -1: -3376688, 0: 740963, 9: 654020, 32: 464480} {
		near(t, "a cash flow of Table 8-2", years[year+4].Project, want, 1)
	}
	near(t, "payback, from the cumulative column", m.Appraise(s).PaybackYears, 9+293858.0/654020, 1e-4)
	near(t, "NPV at 9%", model(t, eshaA(1, 0.09, 35)).NPV(s), -40527, 2)

	for lifetime, row := range map[int][4]float64{
		25: {1035189, 21989, -668363, -1137858},
		30: {1488187, 281347, -518242, -1050050},
		35: {1801647, 444803, -431924, -1003909},
	} {
		for i, rate := range []float64{0.06, 0.08, 0.10, 0.12} {
			near(t, "an NPV of Table 8-3", model(t, eshaA(1, rate, lifetime)).NPV(s), row[i], 2)
		}
	}
	for share, want := range map[float64][3]float64{
		0.65: {-2266144, 0.690, 0.0267}, 0.75: {-1491587, 0.796, 0.0468}, 1: {444803, 1.061, 0.0891},
		1.15: {1606638, 1.220, 0.1116}, 1.25: {2381194, 1.326, 0.1260},
	} {
		got := model(t, eshaA(share, 0.08, 35)).Appraise(s)
		near(t, "an NPV of Table 8-5", got.NPV, want[0], 2)
		near(t, "a benefit-cost ratio of Table 8-5", got.BenefitCost, want[1], 0.0005)
		near(t, "an IRR of Table 8-5", got.IRR, want[2], 0.00005)
	}
}

// Table 8-6 is not consistent: it lists interest in year -1 that nobody pays,
// and its first and last instalments are part payments. The rest is a loan with
// two years of grace and ten level instalments.
func TestESHAExampleB(t *testing.T) {
	a := eshaA(1, 0.08, 35)
	a.Terms.Debt = &Debt{Share: 0.7, Rate: 0.1, TermYears: 12, GraceYears: 2, EquityOnlyYears: 2, BuildingInterest: "waived"}
	s := scheme(eshaCapital, 15750)
	years := model(t, a).CashFlow(s)
	near(t, "the first drawing", years[2].Drawn, 2151916, 1)
	near(t, "the loan", years[2].Drawn+years[3].Drawn, 4515599, 3)
	near(t, "interest in the grace period", years[5].Interest, 451560, 1)
	for year, want := range map[int]float64{
		-4: -82087, -3: -75988, -2: -922249, -1: -1013005, 0: 289403, 2: -13936, 3: -23789, 4: -33544, 5: -43201,
		6: -52761, 7: -62226, 8: -71597, 9: -80873, 10: -90057, 12: 626743, 31: 471842,
	} {
		near(t, "an investor's cash flow of Table 8-6", years[year+4].Equity, want, 2)
	}
	a.Terms.Debt.BuildingInterest = "paid"
	near(t, "interest in year -1", model(t, a).CashFlow(s)[3].Interest, 215192, 1)
}

func TestESHATable87(t *testing.T) {
	for _, c := range [][4]float64{{486500, 48895, 0.0937, 9.95}, {1297400, 366459, 0.2823, 3.54}} {
		got := model(t, level(1, 0.08, 30)).Appraise(scheme(c[0], c[1]))
		near(t, "IRR", got.IRR, c[2], 0.00005)
		near(t, "simple payback", got.PaybackYears, c[3], 0.005)
	}
}

// Ramos (2000), Table 10.3: 8.5 GWh at 62.5, less 53,500, leaves 477,750 a year.
func TestRamosTable103(t *testing.T) {
	for _, c := range []struct{ rate, npv, averagePrice float64 }{
		{0.10, 880175.3, 49.039}, {0.08, 1644455.4, 42.086},
		{0.06, 2725947.8, 35.621}, // the scanned table has a 9 for the 5; the annuity formula and its own price give this
	} {
		a := level(62.5, c.rate, 28)
		a.Charges.OperationPerYear = 53500
		a.Terms.DiscountFirstYear, a.Terms.BuildingShares = true, []float64{982.0 / 3283, 2301.0 / 3283}
		got := model(t, a).Appraise(scheme(3283000, 8500))
		near(t, "NPV", got.NPV, c.npv, 0.1)
		near(t, "IRR", got.IRR, 0.13589, 0.000005)
		near(t, "the average price", got.LCOEPerMWh, c.averagePrice, 0.01)
		// At the IRR, he notes, the ratio is 1 and the average price is the sale price.
		a.Terms.DiscountRate = got.IRR
		got = model(t, a).Appraise(scheme(3283000, 8500))
		near(t, "the ratio of equation 10.11", got.NetBenefitCost, 1, 1e-9)
		near(t, "the average price at the IRR", got.LCOEPerMWh, 62.5, 1e-7)
	}
}

// Ramage and Everett (2018), Table 6.8. They round the repayment factor to a
// whole pound in a thousand, which is worth up to 0.04 p/kWh for the hydro plant.
func TestRamageEverettTable68(t *testing.T) {
	for _, plant := range []struct {
		capital, energyMWh, runningPerMWh float64
		life                              int
		factor, pence                     [4]float64
	}{
		{55e6, 701e3, 60, 30, [4]float64{33, 65, 106, 152}, [4]float64{6.26, 6.51, 6.83, 7.19}},
		{320e6, 394e3, 15, 60, [4]float64{17, 53, 100, 150}, [4]float64{2.88, 5.80, 9.62, 13.68}},
	} {
		for i, rate := range []float64{0, 0.05, 0.10, 0.15} {
			a := level(0, rate, plant.life)
			a.Charges.OperationPerMWh = plant.runningPerMWh
			m := model(t, a)
			near(t, "the repayment factor", 1000/m.PresentValue(1), plant.factor[i], 0.5)
			rounding := 0.5e-3 * plant.capital / plant.energyMWh / 10
			near(t, "the cost in p/kWh", m.Appraise(scheme(plant.capital, plant.energyMWh)).LCOEPerMWh/10, plant.pence[i], rounding+0.005)
		}
	}
}

func TestJonesPresentValueFactor(t *testing.T) {
	near(t, "the factor of §4.5.1", model(t, level(1, 0.05, 30)).PresentValue(1), 15.3725, 0.00005)
}
