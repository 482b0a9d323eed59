package finance

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/headrace/headrace/econ/tariff"
)

// randomAssumptions mixes every feature. Each price is multiplied by factor.
func randomAssumptions(seed uint64, factor float64) Assumptions {
	rng := rand.New(rand.NewPCG(seed, 1))
	maybe := func() bool { return rng.IntN(3) == 0 }
	price := func() tariff.Price {
		p := flat(factor * (10 + 100*rng.Float64()))
		p.Escalation, p.Indexation = 0.02*rng.NormFloat64(), new(rng.Float64())
		return p
	}
	a := level(0, 0.12*rng.Float64(), 15+rng.IntN(46))
	a.Tariff.Price, a.Terms.Inflation = price(), 0.01+0.03*rng.Float64()
	a.Charges = Charges{OperationShare: 0.04 * rng.Float64(), RoyaltyShare: 0.1 * rng.Float64(), AbstractionPer1000: 0.1, Escalation: 0.01 * rng.Float64()}
	if maybe() {
		a.Tariff.Premium = &tariff.Premium{Support: tariff.Support{Price: price(), TermYears: new(15)}}
	}
	if maybe() {
		a.Tariff.ContractForDifference = &tariff.Contract{Support: tariff.Support{Price: price(), TermYears: new(12)}, OneWay: maybe()}
	}
	if maybe() {
		a.Tariff.Grant = &tariff.Grant{Share: 0.5 * rng.Float64()}
	}
	if maybe() {
		a.Terms.BuildingShares, a.Terms.DiscountFirstYear = []float64{0.1, 0.4, 0.5}, maybe()
	}
	if maybe() {
		a.Terms.Replacements, a.Terms.ResidualShare = []Replacement{{Year: 12, Share: 0.3}}, 0.1*rng.NormFloat64()
	}
	if maybe() {
		a.Terms.Tax = &Tax{Rate: 0.25, DepreciationYears: 10, OffsetLosses: maybe()}
	}
	if maybe() {
		a.Terms.Debt = &Debt{Share: 0.6, Rate: 0.07, TermYears: 12, GraceYears: 1}
	}
	return a
}

func randomScheme(rng *rand.Rand) *Scheme {
	s := scheme(2e5*math.Exp(3*rng.Float64()), 500+1000*rng.Float64())
	s.WaterM3 = 1e7 * rng.Float64()
	return s
}

func TestMeasuresAgreeWithTheCashFlow(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for seed := range uint64(2000) {
		a, s := randomAssumptions(seed, 1), randomScheme(rng)
		m := model(t, a)
		got := m.Appraise(s)
		var npv, atIRR, size float64
		for _, y := range m.CashFlow(s) {
			npv += y.Project / math.Pow(1+a.Terms.DiscountRate, float64(y.Year))
			term := y.Project / math.Pow(1+got.IRR, float64(y.Year))
			atIRR, size = atIRR+term, size+math.Abs(term)
		}
		near(t, "NPV", got.NPV, npv, 1e-9*s.CapitalCost)
		if !math.IsNaN(got.IRR) {
			near(t, "NPV at the IRR", atIRR/size, 0, 1e-10)
			near(t, "the fast IRR", m.IRR(s), got.IRR, 1e-9)
			near(t, "the IRR of mean years", m.IRRWithYields(s, []float64{1, 1}), got.IRR, 1e-9)
		}
		if (got.NPV > 0) != (got.BenefitCost > 1) || (got.NPV > 0) != (got.NetBenefitCost > 1) {
			t.Errorf("NPV %g, but ratios %g and %g", got.NPV, got.BenefitCost, got.NetBenefitCost)
		}
		if got.BreakEvenPerMWh > 0 {
			a.Tariff = tariff.Tariff{Price: flat(got.BreakEvenPerMWh), Grant: a.Tariff.Grant}
			near(t, "NPV at the break-even price", model(t, a).NPV(s), 0, 1e-8*s.CapitalCost)
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestHigherPriceNeverLowersIRR(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for seed := range uint64(2000) {
		s := randomScheme(rng)
		low := model(t, randomAssumptions(seed, 1)).Appraise(s)
		high := model(t, randomAssumptions(seed, 1+rng.Float64())).Appraise(s)
		if high.NPV < low.NPV || !math.IsNaN(low.IRR) && !(high.IRR >= low.IRR) {
			t.Fatalf("seed %d: IRR goes from %g to %g, NPV from %g to %g", seed, low.IRR, high.IRR, low.NPV, high.NPV)
		}
	}
}

func TestBestEqualsTryingEveryDesign(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for seed := range uint64(500) {
		m := model(t, randomAssumptions(seed, 1))
		designs := make([]Scheme, 8)
		for i := range designs {
			designs[i] = *randomScheme(rng)
		}
		byIRR, byNPV := &designs[m.Best(designs, ByIRR)], &designs[m.Best(designs, ByNPV)]
		for i := range designs {
			if irr := m.IRR(&designs[i]); m.NPV(&designs[i]) > m.NPV(byNPV) || !math.IsNaN(irr) && !(irr <= m.IRR(byIRR)) {
				t.Fatalf("seed %d: design %d beats the best", seed, i)
			}
		}
	}
}

// The expected values in the tests below are worked by hand.

func TestCharges(t *testing.T) {
	a := level(50, 0.05, 30)
	a.Charges = Charges{
		OperationShare: 0.02, OperationPerYear: 100, OperationPerKW: 1, OperationPerMWh: 2,
		StandingPerMonth: 23, CapacityPerKVAMonth: 0.5, PowerFactor: 0.8, RatesShare: 0.01, RatesPerMWh: 0.8, RoyaltyShare: 0.1,
		AbstractionPer1000: 1, AbstractionByRegion: map[string]float64{"Wales": 0.069},
	}
	s := scheme(1e5, 400)
	s.WaterM3, s.Region = 2e6, "WALES"
	got := model(t, a).Appraise(s)
	near(t, "operation", got.OperationCost, 3000, 1e-9)
	near(t, "connection", got.ConnectionCharges, 276+750, 1e-9)
	near(t, "abstraction", got.AbstractionCharge, 138, 1e-9)
	near(t, "rates", got.LocalRates, 1320, 1e-9)
	near(t, "net revenue", got.NetRevenue, 20000-3000-1026-138-1320-2000, 1e-9)
	near(t, "return on investment", got.ReturnOnInvestment, (12516-1e5/30)/1e5, 1e-12)
	s.Region = "Thames"
	near(t, "abstraction elsewhere", model(t, a).Appraise(s).AbstractionCharge, 2000, 1e-9)
}

func TestTax(t *testing.T) {
	for _, c := range []struct {
		name      string
		tax       Tax
		inflation float64
		want      [3]float64
	}{
		{"losses carried forward", Tax{DepreciationYears: 1}, 0, [3]float64{0, 10, 30}},
		{"losses offset", Tax{DepreciationYears: 1, OffsetLosses: true}, 0, [3]float64{-20, 30, 30}},
		{"reducing balance", Tax{DepreciationRate: 0.5}, 0, [3]float64{5, 17.5, 17.5}},
		{"allowances lose value", Tax{DepreciationYears: 2}, 0.25, [3]float64{10, 14, 30}},
		{"losses lose value", Tax{DepreciationYears: 1}, 0.25, [3]float64{0, 22, 30}},
	} {
		a := level(60, 0, 3)
		c.tax.Rate = 0.5
		a.Terms.Tax, a.Terms.Inflation = &c.tax, c.inflation
		for i, y := range model(t, a).CashFlow(scheme(100, 1))[1:] {
			near(t, c.name, y.ProjectTax, c.want[i], 1e-9)
		}
	}
}

// A loan at the project's own rate of return leaves the owner that same rate.
func TestDebtAtTheProjectRateIsNeutral(t *testing.T) {
	a, s := level(90, 0.05, 30), scheme(1e6, 1000)
	a.Terms.BuildingShares, a.Terms.Inflation = []float64{0.3, 0.3, 0.4}, 0.03
	irr := model(t, a).IRR(s)
	for _, interest := range []string{"capitalised", "paid"} {
		a.Terms.Debt = &Debt{Share: 0.7, Rate: (1+irr)*1.03 - 1, TermYears: 15, GraceYears: 2, BuildingInterest: interest}
		near(t, "equity IRR with interest "+interest, model(t, a).Appraise(s).EquityIRR, irr, 1e-10)
	}
}

func TestReplacementResidualAndDecliningRate(t *testing.T) {
	a := level(60, 0, 3)
	a.Terms.Replacements, a.Terms.ResidualShare = []Replacement{{Year: 2, Share: 0.3}, {Year: 3, Share: 1}}, 0.1
	a.Terms.DecliningRates, a.Terms.CO2TonnesPerMWh = []RateStep{{0, 0.25}, {2, 0}}, 0.4
	got := model(t, a).Appraise(scheme(100, 1)) // -100, 60, 30, 70
	near(t, "NPV", got.NPV, 60, 1e-9)
	near(t, "NPV at a declining rate", got.NPVDeclining, 28, 1e-9)
	near(t, "payback", got.PaybackYears, 2+1.0/7, 1e-9)
	near(t, "levelised cost", got.LCOEPerMWh, 40, 1e-9)
	near(t, "benefit-cost ratio", got.BenefitCost, 190.0/130, 1e-9)
	near(t, "CO2", got.CO2AvoidedT, 0.4, 0)
}

func TestMissingAndSeveralReturns(t *testing.T) {
	a := level(10, 0.05, 30)
	a.Charges.OperationPerYear = 20
	if got := model(t, a).Appraise(scheme(100, 1)); !math.IsNaN(got.IRR) || !math.IsNaN(got.PaybackYears) {
		t.Errorf("a scheme that never covers its charges has IRR %g and payback %g", got.IRR, got.PaybackYears)
	}
	a.Tariff.FeedIn = &tariff.Support{Price: flat(50), TermYears: new(20)}
	if got := model(t, a).Appraise(scheme(100, 1)); !got.SeveralIRRs || got.IRR < 0.29 {
		t.Errorf("a scheme that loses money after its support has IRR %g, flagged %v", got.IRR, got.SeveralIRRs)
	}
	a.Tariff.Grant = &tariff.Grant{Share: 1}
	if got := model(t, a).Appraise(scheme(100, 1)); !math.IsNaN(got.IRR) {
		t.Errorf("a scheme that costs its owner nothing has IRR %g", got.IRR)
	}
}

func TestDryYears(t *testing.T) {
	near(t, "IRR of -100, 0, 121", model(t, level(121, 0, 2)).IRRWithYields(scheme(100, 1), []float64{0}), 0.1, 1e-12)
}

func BenchmarkNPV(b *testing.B) {
	m, s := model(b, level(80, 0.06, 40)), scheme(1e6, 1000)
	for b.Loop() {
		m.NPV(s)
	}
}

func BenchmarkAppraise(b *testing.B) {
	m, s := model(b, level(80, 0.06, 40)), scheme(1e6, 1000)
	for b.Loop() {
		m.Appraise(s)
	}
}
