package pipeline_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// refresher runs a changing survey again and again with one cache.
type refresher struct {
	t      *testing.T
	survey *configs.Survey
	cache  string
	rng    *rand.Rand
}

// refresh runs with the cache, checks the result against a run without it, and
// returns how many sites or values each stage computed, and the log.
func (r *refresher) refresh(after string) (computed map[string]int, log string) {
	var lines bytes.Buffer
	with := runSurvey(r.t, r.survey, pipeline.RunOptions{Until: "select",
		Options: pipeline.Options{CacheDir: r.cache, Log: slog.New(slog.NewJSONHandler(&lines, nil))}})
	without := runSurvey(r.t, r.survey, pipeline.RunOptions{Until: "select"})
	if differ := differingOutputs(r.t, with.Dir, without.Dir); len(differ) > 0 || !slices.Equal(with.Notices, without.Notices) {
		r.t.Errorf("after %s, these differ from an uncached run: %v; notices\n%q\n%q", after, differ, with.Notices, without.Notices)
	}
	computed = map[string]int{}
	for line := range strings.Lines(lines.String()) {
		var entry struct {
			Stage    string
			Computed int
		}
		if json.Unmarshal([]byte(line), &entry) == nil && entry.Computed > 0 {
			computed[entry.Stage] = entry.Computed
		}
	}
	return computed, lines.String()
}

// set gives a setting, such as finance.discount_rate, a seeded value a little under most.
func (r *refresher) set(setting string, most float64) {
	text := strings.ReplaceAll(setting, ".", ": {") + fmt.Sprint(": ", most*(0.85+0.1*r.rng.Float64())) + strings.Repeat("}", strings.Count(setting, "."))
	r.survey = envtest.Must(r.survey.With(text))(r.t)
}

func (r *refresher) scaleGrid(in configs.Input) {
	g := envtest.Must(raster.Open(in.Path, raster.Options{}))(r.t)
	values, factor := make([]float32, g.Cols*g.Rows), 1.01+0.05*r.rng.Float32()
	envtest.Check(r.t, g.ReadWindow(raster.Window{Cols: g.Cols, Rows: g.Rows}, values))
	g.Close()
	for i := range values {
		values[i] *= factor
	}
	envtest.Check(r.t, raster.WriteGeoTIFF(in.Path, raster.FromValues(g.Frame, g.CRS, values)))
}

func (r *refresher) editRows(edit func(rows []string) []string) {
	editFile(r.t, r.survey.Inputs.Sites.Path, func(text string) string {
		rows := strings.Split(strings.TrimSpace(text), "\n")
		return strings.Join(append(rows[:1:1], edit(rows[1:])...), "\n") + "\n"
	})
}

func (r *refresher) editTenHeads() {
	r.editRows(func(rows []string) []string {
		for _, i := range r.rng.Perm(len(rows))[:10] {
			cells := strings.Split(rows[i], ",")
			cells[4] = fmt.Sprint(20 + 50*r.rng.Float64())
			rows[i] = strings.Join(cells, ",")
		}
		return rows
	})
}

// change is one kind of change, with the stages that it must and may recompute.
type change struct {
	make   func(*refresher)
	stages string
	log    string
}

func checkChanges(t *testing.T, survey *configs.Survey, changes map[string]change) {
	r := &refresher{t, survey, t.TempDir(), rand.New(rand.NewPCG(20, 26))}
	r.refresh("nothing")
	names := slices.Sorted(maps.Keys(changes))
	r.rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	if testing.Short() {
		names = names[:1]
	}
	for _, name := range names {
		c := changes[name]
		c.make(r)
		computed, log := r.refresh(name)
		if got := strings.Join(slices.Sorted(maps.Keys(computed)), " "); got != c.stages || !strings.Contains(log, c.log) {
			t.Errorf("%s recomputed %q, want %q and a log with %s:\n%s", name, got, c.stages, c.log, log)
		}
	}
}

func TestCachedTableSurveyEqualsUncached(t *testing.T) {
	t.Parallel()
	const all = "describe design flows"
	checkChanges(t, envtest.Example(t, "polygons"), map[string]change{
		"a new tariff":     {func(r *refresher) { r.survey = envtest.Must(r.survey.With("tariff: {price_per_mwh: 41}"))(t) }, "", `"reused"`},
		"a discount rate":  {func(r *refresher) { r.set("finance.discount_rate", 0.05) }, "", ""},
		"screening":        {func(r *refresher) { r.set("screening.min_remote_capacity_kw", 50) }, "design", "screening changed"},
		"the layout":       {func(r *refresher) { r.set("assumed_layout.transmission_m", 500) }, "design", "assumed_layout changed"},
		"the reserve":      {func(r *refresher) { r.set("reserved_flow.take_share", 1) }, "design flows", "reserved_flow changed"},
		"the flow method":  {func(r *refresher) { r.set("hydrology.jones.bfi_constant", 0.6) }, all, "hydrology changed"},
		"the data share":   {func(r *refresher) { r.set("screening.min_data_share", 0.9) }, all, ""},
		"new rainfall":     {func(r *refresher) { r.scaleGrid(r.survey.Inputs.Rainfall) }, all, "inputs.rainfall changed"},
		"new evaporation":  {func(r *refresher) { r.scaleGrid(r.survey.Inputs.Evaporation) }, all, "inputs.evaporation changed"},
		"ten edited sites": {(*refresher).editTenHeads, all, `"stage":"design","computed":10,`},
		"a site removed":   {func(r *refresher) { r.editRows(func(rows []string) []string { return rows[1:] }) }, "", ""},
		"sites reordered":  {func(r *refresher) { r.editRows(func(rows []string) []string { slices.Reverse(rows); return rows }) }, "", ""},
		"a moved catchment": {func(r *refresher) {
			editFile(t, r.survey.Inputs.Catchments.Path, func(text string) string {
				return strings.NewReplacer(`"020"`, `"021"`, `"021"`, `"020"`).Replace(text)
			})
		}, all, `"stage":"describe","computed":2,`},
		"a damaged cache": {func(r *refresher) {
			for _, path := range envtest.Must(filepath.Glob(filepath.Join(r.cache, "*")))(t) {
				envtest.Check(t, os.Truncate(path, envtest.Must(os.Stat(path))(t).Size()-1))
			}
		}, all, "damaged cache entry"},
	})
}

func TestCachedDiscoveryEqualsUncached(t *testing.T) {
	t.Parallel()
	const searched = "describe design flows search"
	s := envtest.Must(mixedSurvey(t).With("scenarios: []"))(t)
	checkChanges(t, s, map[string]change{
		"a new tariff": {func(r *refresher) { r.set("tariff.price_per_mwh", 120) }, "", ""},
		"new rainfall": {func(r *refresher) { r.scaleGrid(r.survey.Inputs.Rainfall) }, searched, `"msg":"reused","stage":"routing"`},
		"a penalty": {func(r *refresher) {
			r.survey = envtest.Must(r.survey.With("inputs: {penalties: [{path: park.geojson, cost_factor: 1.3}]}"))(t)
		}, searched, "inputs.penalties changed"},
		"new terrain":      {func(r *refresher) { r.scaleGrid(r.survey.Inputs.DEM) }, "describe design flows routing search", "inputs.dem changed"},
		"ten edited sites": {(*refresher).editTenHeads, "describe design flows", `"stage":"design","computed":10,`},
	})
}
