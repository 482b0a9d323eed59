package plant_test

import (
	"cmp"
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

func readAppendix(t *testing.T) (rows []appendixRow) {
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
		s.Regime = flow.FromQ95(s.MeanFlowM3S, s.Q95M3S, number("bfi"))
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

// The efficiency curves of uk-1987 were reconstructed from this table. The
// duration curves were not: they are fitted on gauges.
func TestJonesAppendixA(t *testing.T) {
	a := compare(t, readAppendix(t))
	if a.capacity >= 0.0265 || a.energy >= 0.0495 || a.within < 50 {
		t.Error("the manual gives medians of 2.6% in capacity and 4.9% in energy, and 50 rows within 12% in energy")
	}
}

// Each site's five published exceedances and its Q95 are six points of the curve
// that Jones used. Given that curve, the energy tests the plant alone.
func TestJonesAppendixAOnHisOwnCurves(t *testing.T) {
	rows := readAppendix(t)
	for site := range slices.Chunk(rows, 5) {
		q95 := site[0].site.Q95M3S
		probit := func(p float64) float64 { return math.Erfinv(2*min(max(p, 1e-4), 1-1e-4) - 1) }
		points := [][2]float64{{probit(0.95), math.Log(q95)}}
		for _, r := range site {
			points = append(points, [2]float64{probit(r.exceedance), math.Log(r.choice.DesignFlowM3S + q95)})
		}
		slices.SortFunc(points, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
		for k, p := range flow.Exceedances {
			// Straight lines on log-probability paper, as Jones plots them.
			i := 1
			for i < len(points)-1 && points[i][0] < probit(p) {
				i++
			}
			a, b := points[i-1], points[i]
			for r := range site {
				site[r].site.Regime.Annual[k] = math.Exp(a[1] + (b[1]-a[1])*(probit(p)-a[0])/(b[0]-a[0]))
			}
		}
	}
	if a := compare(t, rows); a.energy >= 0.0325 || a.within < 55 {
		t.Error("the manual gives a median of 3.2% in energy, and all 55 rows within 12%")
	}
}
