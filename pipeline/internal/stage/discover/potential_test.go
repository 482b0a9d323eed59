package discover

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// technicalLimits are what the technical potential of the valley depends on.
type technicalLimits struct {
	efficiency, spacingM, reachM, leastKW, mostKW float64
}

// bestKW returns the greatest capacity of schemes whose powerhouses are at or above
// a row, by recursion. Intakes and powerhouses stand in every third row, and the
// last with a catchment of 0.5 km² is row 90.
func (l technicalLimits) bestKW(fromRow int, known map[int]float64) (best float64) {
	if kw, ok := known[fromRow]; ok {
		return kw
	}
	for powerhouse := (fromRow + 2) / 3 * 3; powerhouse < 90; powerhouse += 3 {
		for intake := powerhouse + 3; intake <= 90 && float64(50*(intake-powerhouse)) <= l.reachM; intake += 3 {
			kw := 9.81 * l.efficiency * meanM3S(intake) * (stagetest.EvenFall(intake) - stagetest.EvenFall(powerhouse))
			if kw >= l.leastKW && kw <= l.mostKW {
				best = max(best, kw+l.bestKW(intake+int(l.spacingM/50), known))
			}
		}
	}
	known[fromRow] = best
	return best
}

func potentialOf(t *testing.T, v valley) map[string]tables.Potential {
	byStage := map[string]tables.Potential{}
	for _, p := range envtest.Must(v.basin(t).potential())(t) {
		byStage[strings.TrimSpace(p.Region+" "+p.Stage)] = p
	}
	return byStage
}

func TestTechnicalPotentialFollowsEachSetting(t *testing.T) {
	demand := envtest.Files{"a.csv": across(0, 99)}
	for why, c := range map[string]struct {
		valley
		technicalLimits
	}{
		"the preset":                         {valley{}, technicalLimits{0.75, 100, 3000, 50, 5000}},
		"discovery.technical_efficiency":     {valley{settings: "discovery: {technical_efficiency: 0.6}"}, technicalLimits{0.6, 100, 3000, 50, 5000}},
		"discovery.min_spacing_m":            {valley{settings: "discovery: {min_spacing_m: 600}"}, technicalLimits{0.75, 600, 3000, 50, 5000}},
		"discovery.max_reach_m":              {valley{settings: "discovery: {max_reach_m: 450}"}, technicalLimits{0.75, 100, 450, 50, 5000}},
		"screening.max_capacity_kw":          {valley{settings: "screening: {max_capacity_kw: 70}"}, technicalLimits{0.75, 100, 3000, 50, 70}},
		"screening.min_capacity_kw, on site": {valley{inputs: "demand: a.csv", layers: demand, settings: "discovery: {min_spacing_m: 0}"}, technicalLimits{0.75, 0, 3000, 25, 5000}},
	} {
		wantKW := c.bestKW(0, map[int]float64{})
		what := fmt.Sprintf("%s: the kW of the technical potential at an efficiency of %g and a min_spacing_m of %g", why, c.efficiency, c.spacingM)
		stagetest.Within(t, what, potentialOf(t, c.valley)[tables.Technical].CapacityKW, wantKW, 0.001*wantKW)
	}
}

// Works for the mean flow take the river's flow less the reserved flow, up to the mean.
func TestTechnicalEnergyIsThatOfTheUsableWater(t *testing.T) {
	b := valley{settings: "reserved_flow: {rule: share_of_mean, share: 0.2}"}.basin(t)
	sites := []site.Site{b.described(0)}
	envtest.Check(t, b.Flows.Run(sites))
	var usable flow.Curve
	for k, m3s := range sites[0].Curve {
		usable[k] = min(max(m3s/sites[0].MeanFlowM3S-0.2, 0), 1)
	}
	potentials := envtest.Must(b.potential())(t)
	technical := potentials[len(potentials)-1]
	stagetest.Near(t, "the load factor", technical.EnergyMWh/(technical.CapacityKW*8.76), usable.Mean())
}

func TestGrossPotentialIsTheMeanFlowFallingToTheSea(t *testing.T) {
	got := potentialOf(t, valley{inputs: "regions: a.csv", layers: envtest.Files{"a.csv": across(50, 99)}})
	wantKW := map[string]float64{}
	for row := 1; row <= 90; row++ {
		name := "gross"
		if row >= 50 {
			name = "Area gross"
		}
		wantKW[name] += 9.81 * meanM3S(row) * 2.5
	}
	for name, kw := range wantKW {
		stagetest.Within(t, name+", in kW", got[name].CapacityKW, kw, 0.001*kw)
		stagetest.Near(t, name+", in MWh", got[name].EnergyMWh, 8.76*got[name].CapacityKW)
	}
	if got["Area technical"].Schemes == 0 || got["technical"].Schemes == 0 {
		t.Errorf("a region has no schemes: %v", got)
	}
}

func TestFunnelSumsByRegionAndInAll(t *testing.T) {
	s := envtest.Survey(t, "preset: uk-1987\ninputs: {regions: unread.csv}", nil)
	potential := func(region, stage string, kw float64) tables.Potential {
		return tables.Potential{Region: region, Stage: stage, Schemes: 1, CapacityKW: kw, EnergyMWh: 4 * kw}
	}
	found := Join([]Found{
		{Potential: []tables.Potential{potential("Powys", tables.Gross, 100), potential("Powys", tables.Technical, 30)}},
		{Potential: []tables.Potential{potential("Powys", tables.Technical, 20), potential("", tables.Gross, 7)}},
	})
	earlier := WholeFunnel(s, PhysicalFunnel(s, found), []tables.Potential{potential("Powys", tables.Economic, 999)})
	var got []string
	for _, row := range WholeFunnel(s, earlier, []tables.Potential{potential("Powys", tables.Economic, 9)}) {
		got = append(got, fmt.Sprint(row.Potential))
	}
	want := []string{
		"{ gross 2 107 428}", "{ technical 2 50 200}", "{ economic 1 9 36}", "{ unconstrained 0 0 0}",
		"{Powys gross 1 100 400}", "{Powys technical 2 50 200}", "{Powys economic 1 9 36}", "{Powys unconstrained 0 0 0}",
		"{outside the regions gross 1 7 28}", "{outside the regions technical 0 0 0}",
		"{outside the regions economic 0 0 0}", "{outside the regions unconstrained 0 0 0}",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
