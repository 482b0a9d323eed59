package cost_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
)

func scheme(headM, pipelineM, meanM3S float64) (*plant.Site, *cost.Works) {
	return &plant.Site{
			GrossHeadM: headM, PipelineM: pipelineM, MeanFlowM3S: meanM3S, Q95M3S: meanM3S / 8,
			Regime: flow.FromQ95(meanM3S, meanM3S/8, 0.4), Take: flow.ConstantTake(meanM3S / 8),
		},
		&cost.Works{MeanFlowM3S: meanM3S, PipelineM: pipelineM, TransmissionM: 1000, AccessRoadM: 300}
}

func search(preset string) *cost.Search {
	return cost.NewSearch(plant.NewDesigner(settings(preset, "").Design), model(preset, ""))
}

func TestFrontAgainstEveryOption(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 9))
	for _, preset := range []string{"uk-1987", "gb-2025"} {
		s, m := search(preset), model(preset, "")
		for range 200 {
			headM := 2 * math.Exp(5.5*r.Float64())
			site, w := scheme(headM, float64(r.IntN(3))*headM*10, 0.05*math.Exp(6*r.Float64()))
			w.OnSiteDemand, w.PenaltyFactor = r.IntN(2) == 0, float64(r.IntN(3))
			front, err := s.Front(site, w, nil)
			if errors.Is(err, plant.ErrNoTurbine) {
				continue
			}
			if err != nil || len(front) == 0 {
				t.Fatalf("%d designs for %+v, %v", len(front), site, err)
			}
			options, totals, _ := s.Totals(site, w)
			for i := range options {
				o := &options[i]
				near(t, "total", totals[i], m.Estimate(w, o).Total(), 1e-12)
				if !slices.ContainsFunc(front, func(p cost.Priced) bool {
					return p.CapitalCost <= totals[i] && p.EnergyMWh >= o.EnergyMWh && p.DesignFlowM3S <= o.DesignFlowM3S
				}) {
					t.Fatalf("%+v is dropped, though nothing beats it", o)
				}
				for _, p := range front {
					if totals[i] < p.CapitalCost && o.EnergyMWh >= p.EnergyMWh && o.DesignFlowM3S <= p.DesignFlowM3S {
						t.Fatalf("%+v is kept, though it is beaten", p.Option)
					}
				}
			}
		}
	}
}

func TestSearchAllocatesNothing(t *testing.T) {
	s := search("gb-2025")
	site, w := scheme(35, 400, 2)
	var front []cost.Priced
	if n := testing.AllocsPerRun(10, func() { front, _ = s.Front(site, w, front[:0]) }); n > 0 {
		t.Errorf("%g allocations", n)
	}
}

// BenchmarkTotals designs and costs one more powerhouse for an intake.
func BenchmarkTotals(b *testing.B) {
	s := search("gb-2025")
	site, w := scheme(35, 400, 2)
	s.SetWater(site)
	var options []plant.Option
	for b.Loop() {
		options, _, _ = s.Totals(site, w)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(options)), "ns/option")
}

func BenchmarkFront(b *testing.B) {
	for _, preset := range []string{"uk-1987", "gb-2025"} {
		b.Run(preset, func(b *testing.B) {
			s := search(preset)
			site, w := scheme(90, 900, 0.6)
			var front []cost.Priced
			for b.Loop() {
				front, _ = s.Front(site, w, front[:0])
			}
			b.ReportMetric(float64(len(front)), "kept")
		})
	}
}

func TestFrontIsCheapestFirst(t *testing.T) {
	site, w := scheme(35, 400, 2)
	front, err := search("gb-2025").Front(site, w, nil)
	if err != nil || len(front) < 8 {
		t.Fatalf("%d designs, %v; want one at least for each of eight design flows", len(front), err)
	}
	if !slices.IsSortedFunc(front, func(a, b cost.Priced) int { return cmp.Compare(a.CapitalCost, b.CapitalCost) }) {
		t.Error("the designs are not in order of cost")
	}
}
