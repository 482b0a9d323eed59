package forecast

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// history is one draw of what is built.
type history struct {
	costFactor float64
	built      map[string][]deployment.Addition // by region
}

// drawHistories gives each draw a generator of its own, so that none depends on the workers.
func (s *Stock) drawHistories(ctx context.Context, workers int, model *deployment.Model, rules deployment.Rules, u configs.Uncertainty) ([]history, error) {
	histories := make([]history, u.Draws)
	return histories, parallel.Each(ctx, workers, u.Draws, func(i int) error {
		rng := rand.New(rand.NewPCG(uint64(u.Seed), uint64(i)))
		factor := commonCostFactor(u, (float64(i)+0.5)/float64(u.Draws))
		all := model.Draw(rules, factor, rng)
		built := map[string][]deployment.Addition{}
		for _, a := range all {
			region := s.Sites[s.SchemeOf(a).Site].Region
			built[region] = append(built[region], a)
		}
		built[wholeSurvey] = all
		histories[i] = history{costFactor: factor, built: built}
		return nil
	})
}

// commonCostFactor returns a quantile of the error that all capital costs share.
// Each side of the whole error is lognormal, through its P90 or its P10.
func commonCostFactor(u configs.Uncertainty, quantile float64) float64 {
	deviate := math.Sqrt(u.CostCommonShare) * distuv.UnitNormal.Quantile(quantile)
	side := u.CostP10Factor
	if deviate < 0 {
		side = u.CostP90Factor
	}
	return math.Pow(side, math.Abs(deviate)/distuv.UnitNormal.Quantile(0.9))
}

// addBand gives the years of a region their P90 and P10.
func (s *Stock) addBand(years ledger, histories []history) {
	if len(histories) == 0 {
		return
	}
	region := years[0].Region
	drawn := make([][]tables.DeploymentBand, len(years)) // by year, and then by draw
	one := make(ledger, len(years))
	for _, h := range histories {
		clear(one)
		one[0].Year = years[0].Year
		for _, a := range h.built[region] {
			one.add(s.SchemeOf(a), a, h.costFactor)
		}
		one.accumulate()
		for y := range one {
			drawn[y] = append(drawn[y], amounts(&one[y]))
		}
	}
	tail := len(histories) / 10 // the draws beyond P90, and those beyond P10
	column := make([]float64, len(histories))
	for y := range years {
		for amount := range years[y].Low {
			for i := range column {
				column[i] = drawn[y][i][amount]
			}
			slices.Sort(column)
			years[y].Low[amount] = column[tail]
			years[y].High[amount] = column[len(column)-1-tail]
		}
	}
}

func amounts(y *tables.DeploymentYear) tables.DeploymentBand {
	return tables.DeploymentBand{
		tables.AddedCapacity:        y.AddedCapacityKW,
		tables.AddedEnergy:          y.AddedEnergyMWh,
		tables.AddedInvestment:      y.Investment,
		tables.AddedSpending:        y.PublicSpending,
		tables.CumulativeCapacity:   y.CumulativeCapacityKW,
		tables.CumulativeEnergy:     y.CumulativeEnergyMWh,
		tables.CumulativeInvestment: y.CumulativeInvestment,
		tables.CumulativeSpending:   y.CumulativePublicSpending,
	}
}
