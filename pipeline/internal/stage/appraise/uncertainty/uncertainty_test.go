package uncertainty

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
)

var testSettings = configs.Uncertainty{
	Draws: 2000, Seed: 1, FlowCommonShare: 0.1, FlowNearShare: 0.4, FlowRangeKM: 30, CostCommonShare: 0.3,
}

func TestErrorsOfNeighboursGoTogether(t *testing.T) {
	d, rng := newDraws(testSettings), rand.New(rand.NewPCG(1, 2))
	var flow, cost [2][2000]float64
	for km, want := range map[float64]float64{0: 0.5, 30: 0.1 + 0.4/4, 300: 0.1} {
		var flows, costs, variance float64
		const pairs = 50
		for i := range pairs {
			at := [2]float64{-5 + 4*rng.Float64(), 50 + 8*rng.Float64()}
			d.deviates(fmt.Sprint("a", i), at, flow[0][:], cost[0][:])
			at[1] += km / 111.2
			d.deviates(fmt.Sprint("b", i), at, flow[1][:], cost[1][:])
			flows += stat.Correlation(flow[0][:], flow[1][:], nil) / pairs
			costs += stat.Correlation(cost[0][:], cost[1][:], nil) / pairs
			variance += stat.Variance(flow[0][:], nil) / pairs
		}
		stagetest.Within(t, fmt.Sprint("correlation of flow at ", km, " km"), flows, want, 0.03)
		stagetest.Within(t, "correlation of cost", costs, 0.3, 0.03)
		stagetest.Within(t, "variance", variance, 1, 0.03)
	}
}

func TestChance(t *testing.T) {
	irr := profile{0.02, 0.04, 0.06, 0.09, 0.13}
	for hurdle, want := range map[float64]float64{0.04: 0.9, 0.06: 0.5, 0.09: 0.1, -0.5: 1, 2: 0} {
		stagetest.Within(t, "chance", irr.chanceOf(hurdle), want, 1e-9)
	}
}

// With a share r of the variance in common, the sum of n errors has the
// variance n + n(n-1)r.
func TestBandOfTheTotal(t *testing.T) {
	const n = 200
	fill := func(u configs.Uncertainty) []tables.CurveBand {
		b := newBand(u)
		for i := range n {
			b.add(&Response{
				id: fmt.Sprint(i), centre: [2]float64{math.NaN()}, capacityKW: 1, flowPart: 1,
				energy: profile{80, 90, 100, 110, 120}, irr: profile{0.02, 0.04, 0.06, 0.08, 0.1},
			})
		}
		return b.percentiles([]float64{0.06, math.NaN()})
	}
	rows := fill(testSettings)
	stagetest.Within(t, "half the band of all energy", (rows[1].High[1]-rows[1].Low[1])/2, 10*math.Sqrt(n+n*(n-1)*0.1), 60)
	stagetest.Within(t, "all capacity", rows[1].Low[0], n, 0)
	stagetest.Within(t, "middle of the band at the median IRR", (rows[0].Low[0]+rows[0].High[0])/2, n/2, 8)
	other := testSettings
	other.Seed++
	if !slices.Equal(rows, fill(testSettings)) || slices.Equal(rows, fill(other)) {
		t.Error("the band must depend on the seed and on nothing else")
	}
}

func BenchmarkBand(b *testing.B) {
	u := testSettings
	u.Draws = 500
	band := newBand(u)
	r := Response{id: "a", centre: [2]float64{-4, 53}, flowPart: 0.6, costPart: 0.8, irr: profile{0.02, 0.04, 0.06, 0.08, 0.1}}
	for b.Loop() {
		band.add(&r)
	}
}

func TestFieldIsAsSmoothEastwardsAsNorthwards(t *testing.T) {
	d := newDraws(testSettings)
	correlation := func(eastKM, northKM float64) (mean float64) {
		const pairs = 50
		rng := rand.New(rand.NewPCG(1, 2))
		for range pairs {
			var here, there [2000]float64
			at := [2]float64{-5 + 4*rng.Float64(), 59 + 2*rng.Float64()}
			d.addField(here[:], at)
			d.addField(there[:], [2]float64{at[0] + eastKM/55.6, at[1] + northKM/111.2}) // km in a degree, at 60°N
			mean += stat.Correlation(here[:], there[:], nil) / pairs
		}
		return mean
	}
	for _, km := range []float64{5, 15, 30} {
		stagetest.Within(t, fmt.Sprint("the correlation ", km, " km east"), correlation(km, 0), correlation(0, km), 0.05)
	}
}
