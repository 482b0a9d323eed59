package plant_test

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
)

// appendixRow is one of the 55 designs of Jones (1988, Table A3.1).
type appendixRow struct {
	site                              plant.Site
	choice                            plant.Choice
	exceedance, capacityKW, energyMWh float64
}

func readAppendix(t *testing.T, family *flow.Family) (rows []appendixRow) {
	file, err := os.Open("testdata/jones-appendix-a.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	cells, err := csv.NewReader(file).ReadAll()
	if err != nil || len(cells) != 56 {
		t.Fatalf("%d lines, %v", len(cells), err)
	}
	for _, line := range cells[1:] {
		text := func(column string) string { return line[slices.Index(cells[0], column)] }
		number := func(column string) float64 {
			x, err := strconv.ParseFloat(text(column), 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		s := river(number("gross_head_m"), number("pipeline_m"), number("mean_flow_m3s"), number("q95_m3s"))
		s.Regime.Annual = family.Curve(flow.Shape{MeanM3S: s.MeanFlowM3S, Q95M3S: s.Q95M3S})
		c := plant.Choice{Turbine: text("turbine"), Units: int(number("units")), DesignFlowM3S: number("design_flow_m3s")}
		rows = append(rows, appendixRow{s, c, number("published_exceedance_pct") / 100, number("published_capacity_kw"), number("published_energy_mwh")})
	}
	return rows
}

// agreement holds median absolute errors, and the rows within 12% in energy.
type agreement struct {
	capacity, energy, exceedance float64
	within                       int
}

func compare(t *testing.T, rows []appendixRow) agreement {
	d := plant.NewDesigner(rules("uk-1987"))
	var capacity, energy, exceedance []float64
	for _, r := range rows {
		o := evaluate(t, d, r.site, r.choice)
		capacity = append(capacity, math.Abs(o.CapacityKW/r.capacityKW-1))
		energy = append(energy, math.Abs(o.EnergyMWh/r.energyMWh-1))
		exceedance = append(exceedance, math.Abs(r.site.Regime.Annual.Exceedance(o.DesignFlowM3S+r.site.Q95M3S)-r.exceedance))
	}
	median := func(x []float64) float64 { slices.Sort(x); return x[len(x)/2] }
	a := agreement{capacity: median(capacity), energy: median(energy), exceedance: median(exceedance)}
	a.within, _ = slices.BinarySearch(energy, 0.12)
	t.Logf("median error %.1f%% in capacity, %.1f%% in energy and %.1f points in exceedance; %d of 55 within 12%% in energy",
		100*a.capacity, 100*a.energy, 100*a.exceedance, a.within)
	return a
}

// The efficiency curves and the duration curves of uk-1987 were reconstructed
// from this table, so this shows a faithful reconstruction and no more.
func TestJonesAppendixA(t *testing.T) {
	a := compare(t, readAppendix(t, flow.ThesisFamily()))
	if a.capacity > 0.03 || a.energy > 0.05 || a.within < 50 || a.exceedance > 0.03 {
		t.Error("want medians of at most 3%, 5% and 3 points, and 50 rows within 12%")
	}
}

// Curves fitted on today's gauges hold less water at middling flows than
// Jones's, so they must give less energy at half his usual design flow.
func TestJonesAppendixAOnGaugedCurves(t *testing.T) {
	rows := readAppendix(t, flow.BritishFamily())
	compare(t, rows)
	d := plant.NewDesigner(rules("uk-1987"))
	for i := 4; i < len(rows); i += 5 {
		if o := evaluate(t, d, rows[i].site, rows[i].choice); o.EnergyMWh > rows[i].energyMWh {
			t.Errorf("row %d: %.0f MWh is above the published %.0f", i+1, o.EnergyMWh, rows[i].energyMWh)
		}
	}
}
