package appraise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// upland returns seeded sites of about 20 kW to 2 MW.
func upland(seed uint64, n int) []site.Site {
	rng := rand.New(rand.NewPCG(seed, 1))
	sites := make([]site.Site, n)
	for i := range sites {
		s := site.New(fmt.Sprintf("%04d", i))
		s.MeanFlowM3S, s.BFI = 0.15*math.Exp(2.5*rng.Float64()), 0.3+0.3*rng.Float64()
		s.Q95M3S, s.AreaKM2 = s.MeanFlowM3S*(0.06+0.1*rng.Float64()), 20*s.MeanFlowM3S
		regime := flow.FromQ95(s.MeanFlowM3S, s.Q95M3S, s.BFI)
		s.Curve, s.Seasons = regime.Annual, regime.Seasons
		s.GrossHeadM = 25 + 130*rng.Float64()
		s.PipelineM = s.GrossHeadM * (4 + 12*rng.Float64())
		sites[i] = s
	}
	return sites
}

// freeFlow is the setting that frees the design flow, which uk-1987 fixes, as gb-2025 does.
func freeFlow() string {
	modern, _ := configs.Preset("gb-2025")
	return "design: {flow_multiples: " + strings.ReplaceAll(fmt.Sprint(modern.Design.FlowMultiples), " ", ", ") + "}"
}

// fixture is a store, and the settings that it was designed under.
type fixture struct {
	dir, settings string
	gaugeYears    []tables.GaugeYear
}

func newFixture(t testing.TB, settings string, sites []site.Site) fixture {
	f := fixture{dir: t.TempDir(), settings: "preset: uk-1987\n" + settings + "\n"}
	survey := envtest.Survey(t, f.settings, nil)
	designer, w := envtest.Must(design.New(survey))(t), envtest.Must(store.Create(f.dir, nil))(t)
	for batch := range slices.Chunk(slices.Clone(sites), min(max(16, len(sites)/32), 1024)) {
		designer.Run(batch)
		design.NewScreen(survey.Screening).Run(batch)
		envtest.Check(t, w.Write(store.Encode(batch)))
	}
	envtest.Check(t, w.Close())
	return f
}

// result is what the stage wrote.
type result struct {
	dir        string
	notices    []string
	found      *Result
	schemes    map[string][]tables.Scheme
	comparison map[string]tables.ScenarioTotal
}

func (f fixture) try(t testing.TB, scenarios string, files envtest.Files) (result, error) {
	dir := t.TempDir()
	files.Write(t, dir)
	survey, err := configs.Parse(filepath.Join(dir, "survey.yaml"), []byte(f.settings+"scenarios:\n"+scenarios))
	if err != nil {
		return result{}, err
	}
	plan, err := Open(survey)
	if err != nil {
		return result{}, err
	}
	e := env.Env{Survey: plan.Survey, Machine: env.Quiet()}
	e.Workers = 2
	out := tables.NewFolder(t.TempDir(), e)
	found, err := plan.Run(t.Context(), e.Machine, Candidates{RunDir: f.dir, GaugeYears: f.gaugeYears}, out)
	if err != nil {
		return result{}, err
	}
	return result{dir: out.Dir, found: found, notices: notice.Merge(plan.Notices, found.Notices)}, nil
}

func (f fixture) run(t testing.TB, scenarios string, files envtest.Files) result {
	t.Helper()
	r := envtest.Must(f.try(t, scenarios, files))(t)
	r.schemes = map[string][]tables.Scheme{}
	r.comparison = map[string]tables.ScenarioTotal{}
	for _, s := range readTable(t, r, tables.Schemes) {
		r.schemes[s.Scenario] = append(r.schemes[s.Scenario], s)
	}
	for _, row := range readTable(t, r, tables.Comparison) {
		r.comparison[row.Scenario] = row
	}
	return r
}

func readTable[T any](t testing.TB, r result, table tables.Table[T]) []T {
	return envtest.Must(table.ReadIfPresent(t.Context(), r.dir))(t)
}

func (r result) bySite(scenario string) map[string]tables.Scheme {
	schemes := map[string]tables.Scheme{}
	for _, s := range r.schemes[scenario] {
		schemes[s.SiteID] = s
	}
	return schemes
}

// annuity is the present value of 1 a year (Jones 1988, §4.5.1).
func annuity(rate float64, years float64) float64 { return (1 - math.Pow(1+rate, -years)) / rate }

// someSchemes returns the schemes of a scenario, which must have some.
func (r result) someSchemes(t *testing.T, scenario string) []tables.Scheme {
	t.Helper()
	if len(r.schemes[scenario]) == 0 {
		t.Fatalf("%s has no schemes", scenario)
	}
	return r.schemes[scenario]
}

// jonesCharges are the yearly charges of Jones (1988), §4.2.18 and Table 4.3.
func jonesCharges(s *tables.Scheme) float64 { return 0.02*s.CapitalCost + 12*(23+0.74*s.CapacityKW) }
