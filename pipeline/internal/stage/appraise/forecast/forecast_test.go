package forecast

import (
	"math"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
)

// By hand: an even chance of a scheme that starts in mid-2031, with a grant of 100
// and support of 40 in each of two operating years.
func TestSpendingFallsInTheYearsThatItIsPaid(t *testing.T) {
	s := &Scheme{EnergyMWh: 800, CapitalCost: 1000, Grant: 100, Support: []float64{40, 40}}
	s.CapacityKW = 200
	years := newLedger("a", "", &configs.Deployment{FirstYear: 2030, LastYear: 2034})
	years.add(s, deployment.Addition{Year: 2031, Chance: 0.5}, 1.2)
	years.accumulate()
	for i, want := range []float64{0, 50 + 10, 20, 10, 0} {
		stagetest.Near(t, "a year's public spending", years[i].PublicSpending, want)
	}
	last := years[len(years)-1]
	stagetest.Near(t, "capacity", last.CumulativeCapacityKW, 100)
	stagetest.Near(t, "energy", last.CumulativeEnergyMWh, 400)
	stagetest.Near(t, "investment, a fifth dearer", last.CumulativeInvestment, 600)
	stagetest.Near(t, "all public spending", last.CumulativePublicSpending, 90)
}

// A quarter of the variance is half of the standard deviation of the logarithm.
func TestTheCommonErrorOfCostIsItsShareOfTheWhole(t *testing.T) {
	u := configs.Uncertainty{CostP90Factor: 0.64, CostP10Factor: 2, CostCommonShare: 0.25}
	stagetest.Near(t, "the low end", commonCostFactor(u, 0.1), 0.8)
	stagetest.Near(t, "the median", commonCostFactor(u, 0.5), 1)
	stagetest.Near(t, "the high end", commonCostFactor(u, 0.9), math.Sqrt2)
}

func TestConsentIsThatOfTheStrictestDesignation(t *testing.T) {
	c := &configs.Consent{Chance: new(0.9), ByDesignation: map[string]float64{"park": 0.7, "wild land": 0.4}}
	stagetest.Near(t, "in both", chanceOfConsent(c, []string{"park", "wild land"}), 0.4)
	stagetest.Near(t, "in an area that is not listed", chanceOfConsent(c, []string{"forest"}), 0.9)
	stagetest.Near(t, "with no settings", chanceOfConsent(nil, []string{"park"}), 1)
}
