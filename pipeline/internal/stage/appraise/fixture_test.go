package appraise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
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
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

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
}

func newFixture(t testing.TB, settings string, sites []site.Site) fixture {
	f := fixture{t.TempDir(), "preset: uk-1987\n" + settings + "\n"}
	survey := must(configs.Parse("survey.yaml", []byte(f.settings)))(t)
	designer, w := must(design.New(survey))(t), must(store.Create(f.dir, nil))(t)
	for batch := range slices.Chunk(slices.Clone(sites), min(max(16, len(sites)/32), 1024)) {
		designer.Run(batch)
		design.NewScreen(survey.Screening).Run(batch)
		must(0, w.Write(store.Encode(batch)))(t)
	}
	must(0, w.Close())(t)
	return f
}

// result is what the stage wrote.
type result struct {
	dir        string
	notices    []string
	schemes    map[string][]tables.Scheme
	comparison map[string]tables.ScenarioTotal
}

func (f fixture) try(t testing.TB, scenarios string, files map[string]string) (result, error) {
	dir := t.TempDir()
	for name, text := range files {
		must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))(t)
	}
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
	found, err := plan.Run(t.Context(), e.Machine, Candidates{RunDir: f.dir}, out)
	if err != nil {
		return result{}, err
	}
	return result{dir: out.Dir, notices: notice.Merge(plan.Notices, found.Notices)}, nil
}

func (f fixture) run(t testing.TB, scenarios string, files map[string]string) result {
	t.Helper()
	r := must(f.try(t, scenarios, files))(t)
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
	return must(table.ReadIfPresent(t.Context(), r.dir))(t)
}

func (r result) bySite(scenario string) map[string]tables.Scheme {
	schemes := map[string]tables.Scheme{}
	for _, s := range r.schemes[scenario] {
		schemes[s.SiteID] = s
	}
	return schemes
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*(1+math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

// annuity is the present value of 1 a year (Jones 1988, §4.5.1).
func annuity(rate float64, years float64) float64 { return (1 - math.Pow(1+rate, -years)) / rate }
