package report

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

type readGroup struct{ Cells [][5]float64 }

type readDetail struct {
	Schemes        []scheme
	Regions, Sizes []readGroup
}

func unpack(t *testing.T, packed string) (d readDetail) {
	zip := envtest.Must(gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(packed))))(t)
	envtest.Check(t, json.NewDecoder(zip).Decode(&d))
	return d
}

// Whatever the page leaves out, its totals must equal plain sums over all the rows.
func TestTotalsStayExact(t *testing.T) {
	schemes := randomRows(4, 1500)
	l := standardLimits
	l.rowsListed, l.firstListed, l.regions, l.detailBytes = 900, 600, 5, 45_000
	p := envtest.Must(build(t.Context(), resultFolder(t, schemes), l))(t)
	packedBytes := 0
	for i, s := range p.Survey.Scenarios {
		var d readDetail
		if packedBytes += len(s.Detail); i == 0 || s.Detail != "" {
			if d = unpack(t, s.Detail); len(d.Schemes) > 600 || len(d.Regions) != 6 {
				t.Errorf("%s lists %d schemes and %d regions", s.Name, len(d.Schemes), len(d.Regions))
			}
		}
		for stop, rate := range p.Survey.Rates {
			var want [4]float64
			for _, r := range schemes {
				if r.Scenario == s.Name && r.IRR >= rate {
					want = [4]float64{want[0] + 1, want[1] + r.CapacityKW, want[2] + r.EnergyMWh, want[3] + r.CapitalCost}
				}
			}
			totals := map[string][4]float64{"headline": {float64(s.Schemes[stop]), s.Sums.KW[stop], s.Sums.MWh[stop], s.Sums.Cost[stop]}}
			for name, groups := range map[string][]readGroup{"regions": d.Regions, "sizes": d.Sizes} {
				for _, g := range groups {
					sum := totals[name]
					for _, cell := range g.Cells {
						for k := 0; k < 4 && int(cell[0]) > stop; k++ {
							sum[k] += cell[k+1]
						}
					}
					totals[name] = sum
				}
			}
			for name, got := range totals {
				for k := range got {
					if math.Abs(got[k]-want[k]) > 1e-6*want[k] {
						t.Fatalf("%s at %g: the %s total is %v, want %v", s.Name, rate, name, got, want)
					}
				}
			}
		}
	}
	if packedBytes > l.detailBytes {
		t.Errorf("the lists take %d bytes, over the budget of %d", packedBytes, l.detailBytes)
	}
}

func TestSliderStopsAtAnOddHurdleRate(t *testing.T) {
	folder := resultFolder(t, []tables.Scheme{newRow("base", "a", "", "", 0.0834, 100), newRow("base", "b", "", "", 0.0832, 100)})
	writeTable(t, folder, tables.Comparison, []tables.ScenarioTotal{{Scenario: "base", HurdleRate: 0.0833}})
	p := envtest.Must(build(t.Context(), folder, standardLimits))(t)
	if got := strings.Join(p.Headlines[0].Cells, " "); got != "8.33% 1 0.1 0.4 £0.2 million" {
		t.Errorf("the headline is %s", got)
	}
}

func TestReportIsRepeatableAndHoldsNoPath(t *testing.T) {
	var pages [2][]byte
	for i := range pages {
		folder := smallFolder(t)
		envtest.Check(t, write(t.Context(), folder, standardLimits))
		var err error
		pages[i], err = os.ReadFile(filepath.Join(folder.dir, Name))
		envtest.Check(t, err)
	}
	if !bytes.Equal(pages[0], pages[1]) {
		t.Error("the same result in two folders gave different reports")
	}
	if bytes.Contains(pages[0], []byte("<img src=x")) {
		t.Error("a user's text became markup")
	}
}

func TestEveryPresetHasItsAssumptionsWorded(t *testing.T) {
	for _, name := range []string{"uk-1987", "gb-2025", "generic"} {
		s := envtest.Must(configs.Preset(name))(t)
		all := envtest.Must(listSettings(s, nil))(t)
		for _, f := range assumptions(s, all, math.NaN()) {
			if f.Value == "" || f.Value != strings.Join(strings.Fields(f.Value), " ") || strings.Contains(f.Value, "“”") {
				t.Errorf("%s: %s reads %q, so a setting has moved", name, f.Name, f.Value)
			}
		}
	}
}

func TestCaveatNamesTheMissingLayers(t *testing.T) {
	s := &configs.Survey{}
	s.Discover = true
	if got := caveat(s); !strings.Contains(got, "already have") || !strings.Contains(got, "protected") {
		t.Errorf("with no layers: %q", got)
	}
	s.Inputs.Plants.Path, s.Inputs.Exclusions = "plants.csv", make([]configs.Area, 1)
	if got := caveat(s); got != "" {
		t.Errorf("with both layers: %q", got)
	}
}

// At 60° north a degree of longitude is 55.80 km and one of latitude 111.41 km, on WGS 84.
func TestGeographicMapIsInMetres(t *testing.T) {
	d := &detail{Schemes: []scheme{{course: orb.LineString{{7, 59.5}}}, {course: orb.LineString{{8, 60.5}}}}}
	_, _, err := layOutMap(&landscape{}, []*detail{d}, crs.WGS84())
	envtest.Check(t, err)
	east, south := d.Schemes[1].Path[0]-d.Schemes[0].Path[0], d.Schemes[1].Path[1]-d.Schemes[0].Path[1]
	if math.Hypot(float64(east-55_800), float64(south+111_410)) > 20 {
		t.Errorf("the second scheme lies %d m east and %d m south of the first", east, south)
	}
}

func TestIncompleteFolderIsNamed(t *testing.T) {
	for _, missing := range []string{"comparison.parquet", "curves.parquet", "schemes.parquet"} {
		folder := resultFolder(t, randomRows(1, 3))
		envtest.Check(t, os.Remove(filepath.Join(folder.dir, missing)))
		if err := write(t.Context(), folder, standardLimits); err == nil || !strings.Contains(err.Error(), missing) {
			t.Errorf("without %s: %v", missing, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, size := range [][2]int{{1, 30_000}, {100, 10_000}, {1, 1_000_000}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			folder := nationalFolder(b, size[0], size[1])
			for b.Loop() {
				envtest.Check(b, write(b.Context(), folder, standardLimits))
			}
		})
	}
}
