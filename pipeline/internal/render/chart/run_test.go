package chart

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// scheme returns the columns of a scheme that the charts read.
func scheme(scenario string, capacityKW, energyMWh, capitalCost, lcoePerMWh, irr float64) tables.SchemeTotal {
	return tables.SchemeTotal{Scenario: scenario, CapacityKW: capacityKW, EnergyMWh: energyMWh, CapitalCost: capitalCost, LCOEPerMWh: lcoePerMWh, IRR: irr}
}

// poundsOf1987 is the environment of a survey in that money.
var poundsOf1987 = func() env.Env {
	e := env.Env{Survey: &configs.Survey{}, Machine: env.Quiet()}
	e.Survey.Money.Currency = "GBP"
	e.Survey.Money.PriceYear = 1987
	return e
}()

func writeTable[T any](t testing.TB, dir string, table tables.Table[T], rows []T) {
	t.Helper()
	envtest.Check(t, table.Write(tables.NewFolder(dir, poundsOf1987), rows))
}

// runFolder writes the tables of schemes that are in rank order.
func runFolder(t testing.TB, schemes []tables.SchemeTotal) string {
	dir := t.TempDir()
	var curves []tables.CurvePoint
	total := map[string]float64{}
	for _, s := range schemes {
		total[s.Scenario] += s.CapacityKW
		p := tables.CurvePoint{Ranked: tables.Ranked{Scenario: s.Scenario}, IRR: s.IRR, CapacityKW: total[s.Scenario]}
		p.Low[tables.BandCapacity] = 0.8 * p.CapacityKW
		p.High[tables.BandCapacity] = 1.15 * p.CapacityKW
		curves = append(curves, p)
	}
	writeTable(t, dir, tables.SchemeTotals, schemes)
	writeTable(t, dir, tables.Curves, curves)
	return dir
}

func randomSchemes(scenarios, each int) (all []tables.SchemeTotal) {
	rng := rand.New(rand.NewPCG(1, 2))
	for s := range scenarios {
		for i := range each {
			irr := -0.05*math.Log((float64(i)+0.5)/float64(each)) - 0.03 + 0.002*float64(s)
			kw, perKW := 25+300*rng.ExpFloat64(), 150/(irr+0.06)*(0.8+0.4*rng.Float64())
			all = append(all, scheme(fmt.Sprint("price-", s), kw, 4*kw, perKW*kw, perKW/50, irr))
		}
	}
	return all
}

// svgText returns the words of a chart, and fails unless it is well-formed XML with no script.
func svgText(t *testing.T, content []byte) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(content)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return text.String()
		}
		envtest.Check(t, err)
		if start, ok := token.(xml.StartElement); ok && !slices.Contains([]string{"svg", "g", "path", "text"}, start.Name.Local) {
			t.Fatalf("the chart holds a %s element", start.Name.Local)
		}
		if words, ok := token.(xml.CharData); ok {
			text.Write(words)
		}
	}
}

// The expected lines are worked by hand from three schemes.
func TestLinesOfThreeSchemes(t *testing.T) {
	dir := runFolder(t, []tables.SchemeTotal{
		scheme("base", 1000, 5000, 2e6, 30, 0.125),
		scheme("base", 3000, 9000, 3e6, 40, 0.0625),
		scheme("base", 1000, 2000, 3e6, 90, math.NaN()),
	})
	figures := envtest.Must(runFigures(t.Context(), dir, poundsOf1987.Survey.Money.Basis()))(t)
	for name, want := range map[string][2][]float64{
		"capacity-vs-irr":          {{12.5, 12.5, 6.25, 6.25, 0}, {0, 1, 1, 4, 4}},
		"capacity-vs-cost":         {{1000, 1000, 2000, 2000, 3000, 3000, 3000}, {0, 3, 3, 4, 4, 5, 5}},
		"capacity-vs-average-cost": {{1000, 1000, 1250, 1600}, {0, 3, 4, 5}},
		"supply-curve":             {{0, 5, 5, 14, 14, 16, 16}, {30, 30, 40, 40, 90, 90, 90}},
	} {
		if s := figures[name].(Chart).Series[0]; !slices.Equal(s.X, want[0]) || !slices.Equal(s.Y, want[1]) {
			t.Errorf("%s: got %v against %v, want %v against %v", name, s.Y, s.X, want[1], want[0])
		}
	}
}

func TestAwkwardRuns(t *testing.T) {
	const hostile = "</text><script>&\x01"
	for name, c := range map[string]struct {
		schemes []tables.SchemeTotal
		says    string
	}{
		"no schemes":     {nil, noSchemes},
		"one scheme":     {randomSchemes(1, 1), "price-0"},
		"no IRR":         {[]tables.SchemeTotal{scheme("base", 50, 200, 1e5, math.NaN(), math.NaN())}, "no IRR"},
		"ruinous":        {[]tables.SchemeTotal{scheme("base", 50, 200, 1e12, 1e9, -0.999)}, "−100"},
		"hostile name":   {[]tables.SchemeTotal{scheme(hostile, 50, 200, 1e5, 50, 0.1)}, "</text><script>&"},
		"many scenarios": {randomSchemes(100, 30), "88 more"},
		"many schemes":   {randomSchemes(1, 30_000), "P90 to P10"},
	} {
		t.Run(name, func(t *testing.T) {
			figures := envtest.Must(runFigures(t.Context(), runFolder(t, c.schemes), poundsOf1987.Survey.Money.Basis()))(t)
			for name, f := range figures {
				content := envtest.Must(encodeSVG(f))(t)
				if len(content) > 300_000 || bytes.Contains(content, []byte("NaN")) || bytes.Contains(content, []byte("Inf")) {
					t.Errorf("%s has %d bytes, or a number that is not finite", name, len(content))
				}
				if text := svgText(t, content); name == "capacity-vs-irr" && !strings.Contains(text, c.says) {
					t.Errorf("%s does not say %q:\n%s", name, c.says, text)
				}
			}
		})
	}
}

func fullFolder(t testing.TB) string {
	dir := runFolder(t, randomSchemes(3, 400))
	writeTable(t, dir, tables.Comparison, []tables.ScenarioTotal{
		{Scenario: "base", CapacityMW: 40},
		{Scenario: "fit", CapacityMW: 55},
		{Scenario: "p=60", CapacityMW: 20, Sweep: "p", SweepValue: 60, SweepSetting: "tariff.price_per_mwh"},
		{Scenario: "p=90", CapacityMW: 48, Sweep: "p", SweepValue: 90, SweepSetting: "tariff.price_per_mwh"},
	})
	writeTable(t, dir, tables.Sensitivity, []tables.Swing{
		{Scenario: "base", Factor: "Price", LowLabel: "-20%", HighLabel: "+20%", CentralNPV: 20e6, LowNPV: 8e6, HighNPV: 33e6},
		{Scenario: "base", Factor: "Capital cost", LowLabel: "-20%", HighLabel: "+20%", CentralNPV: 20e6, LowNPV: 29e6, HighNPV: 12e6},
	})
	return dir
}

func TestWriteIsRepeatable(t *testing.T) {
	dirs := [2]string{fullFolder(t), fullFolder(t)}
	for _, dir := range dirs {
		envtest.Check(t, Write(t.Context(), poundsOf1987, dir))
	}
	for name, unit := range map[string]string{
		"capacity-vs-irr": "(% a year)", "capacity-vs-cost": "(GBP/kW, 1987 prices)", "capacity-vs-average-cost": "(MW)",
		"supply-curve": "(GBP/MWh, 1987 prices)", "tornado": "(GBP million, 1987 prices)", "scenarios": "(MW)", "sweep-1": "price_per_mwh",
	} {
		read := func(ext string) []byte {
			first, err := os.ReadFile(filepath.Join(dirs[0], Folder, name+ext))
			if second, _ := os.ReadFile(filepath.Join(dirs[1], Folder, name+ext)); err != nil || !bytes.Equal(first, second) {
				t.Fatalf("%s%s is missing or differs between runs: %v", name, ext, err)
			}
			return first
		}
		if !strings.Contains(svgText(t, read(".svg")), unit) {
			t.Errorf("%s has no axis in %s", name, unit)
		}
		if size, err := png.DecodeConfig(bytes.NewReader(read(".png"))); err != nil || size.Width != 1280 {
			t.Errorf("%s.png is %d wide: %v", name, size.Width, err)
		}
	}
}

func TestWriteFailsPlainly(t *testing.T) {
	if err := Write(t.Context(), poundsOf1987, t.TempDir()); err == nil || !strings.Contains(err.Error(), "curves.parquet") {
		t.Errorf("an empty folder gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, poundsOf1987, fullFolder(t)); err != context.Canceled {
		t.Errorf("a cancelled run gave %v", err)
	}
}

func TestThinningMovesNoTotalVisibly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	entries := make([]entry, 50_000)
	for i := range entries {
		entries[i] = entry{math.Exp(rng.NormFloat64()), math.Exp(2 * rng.NormFloat64())}
	}
	keys, totals := runningTotals(entries)
	fewKeys, fewTotals := thin(keys, totals)
	if len(fewKeys) > len(keys)/4 {
		t.Errorf("kept %d of %d points", len(fewKeys), len(keys))
	}
	for i, key := range keys {
		_, upTo := cut(fewKeys, fewTotals, key)
		if lost := totals[i] - upTo[len(upTo)-1]; lost < 0 || lost > totals[len(totals)-1]/2000 {
			t.Fatalf("at %g the thinned total is short by %g", key, lost)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, size := range [][2]int{{1, 500}, {100, 20_000}, {1, 1_000_000}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			dir := runFolder(b, randomSchemes(size[0], size[1]))
			for b.Loop() {
				envtest.Check(b, Write(b.Context(), poundsOf1987, dir))
			}
		})
	}
}
