package describe

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/hydrology/evaporation"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// degreeCells returns a grid whose two rows are centred on 60°N and on the equator,
// and whose second column has no data.
func degreeCells(value float64) string {
	return fmt.Sprintf("ncols 2\nnrows 2\nxllcorner -30\nyllcorner -30\ncellsize 60\nNODATA_value -9999\n%[1]g -9999\n%[1]g -9999\n", value)
}

// derive opens the stage on grids that each hold one value.
func derive(t *testing.T, settings string, values map[string]float64) (*Stage, error) {
	var inputs []string
	files := envtest.Files{}
	for name, value := range values {
		inputs = append(inputs, name+": "+name+".asc")
		files[name+".asc"] = degreeCells(value)
	}
	return open(t, "crs: EPSG:4326\n"+settings, strings.Join(inputs, ", "), files)
}

// The reference sums the equation over every day, which the twelve middle days
// of the months come within 0.3% of.
func TestEvaporationIsDerivedByTheBestEquation(t *testing.T) {
	type weather = evaporation.Weather
	// FAO-56, equation 47, takes 3 m/s at 6 m down to 2 m.
	windMS := 3 * 4.87 / math.Log(67.8*6-5.42)
	const settings = "derived_evaporation: {factor: 1.1, wind_height_m: 6, height_m: 2500}"
	sunny := func(w *weather) { w.MeanC, w.WindMS, w.Humidity, w.SunshineHours = 12, windMS, 0.7, 4 }
	for _, c := range []struct {
		name     string
		grids    map[string]float64
		set      func(*weather)
		equation func(weather) float64
	}{
		{"Oudin", map[string]float64{"temperature": 12}, func(w *weather) { w.MeanC = 12 }, weather.Oudin},
		{"Hargreaves", map[string]float64{"min_temperature": 6, "max_temperature": 15}, func(w *weather) { w.MinC, w.MaxC = 6, 15 }, weather.Hargreaves},
		{
			"Penman-Monteith", map[string]float64{"temperature": 12, "wind": 3, "vapour_pressure": 0.9, "radiation": 11},
			func(w *weather) { w.MeanC, w.WindMS, w.VapourKPa, w.RadiationMJ = 12, windMS, 0.9, 11 }, weather.PenmanMonteith,
		},
		{"Penman-Monteith", map[string]float64{"temperature": 12, "wind": 3, "humidity": 0.7, "sunshine": 4}, sunny, weather.PenmanMonteith},
		{"hours a month", map[string]float64{"temperature": 12, "wind": 3, "humidity": 0.7, "sunshine": 4 * 365.25 / 12}, sunny, weather.PenmanMonteith},
		{"hours a year", map[string]float64{"temperature": 12, "wind": 3, "humidity": 0.7, "sunshine": 4 * 365.25}, sunny, weather.PenmanMonteith},
	} {
		st := envtest.Must(derive(t, settings, c.grids))(t)
		stagetest.Says(t, "the notices", st.Inputs.Notices, c.name)
		stagetest.Says(t, "the notices", st.Inputs.Notices, "has no months")
		cells := make([]float32, 4)
		envtest.Check(t, st.Evaporation.Grid.ReadWindow(raster.Window{Cols: 2, Rows: 2}, cells))
		for row, latitude := range []float64{60, 0} {
			w := evaporation.Unknown()
			c.set(&w)
			w.LatitudeDeg = latitude
			w.HeightM = 2500
			var wantMM float64
			for day := range 365 {
				w.DayOfYear = float64(day + 1)
				wantMM += 1.1 * c.equation(w) * 365.25 / 365
			}
			stagetest.Within(t, fmt.Sprint(c.name, " at latitude ", latitude), float64(cells[2*row]), wantMM, 0.003*wantMM)
		}
		if site.Known(float64(cells[1])) {
			t.Errorf("a cell with no weather evaporates %g mm", cells[1])
		}
	}
}

func TestUnusableClimateIsRefused(t *testing.T) {
	for want, grids := range map[string]map[string]float64{
		"go together":                      {"min_temperature": 5},
		"FAO-56 needs wind":                {"temperature": 10, "wind": 3, "humidity": 0.7},
		"outside the believable -30 to 40": {"temperature": 120},
		"outside the believable 3 to 32":   {"temperature": 10, "wind": 3, "humidity": 0.7, "radiation": 2},
	} {
		_, err := derive(t, "", grids)
		stagetest.Says(t, fmt.Sprint(grids), err, want)
	}
	st := envtest.Must(derive(t, "", map[string]float64{"temperature": 10, "evaporation": 500}))(t)
	stagetest.Says(t, "evaporation beside temperature", st.Inputs.Notices, "temperature grids are not used")
}

func TestMonthsAreReadAtAPointInAnotherSystem(t *testing.T) {
	files := envtest.Files{}
	for month := 1; month <= 12; month++ {
		files[fmt.Sprintf("rain_%02d.asc", month)] = stagetest.Grid(2, 2, 10_000, func(col, row int) float64 { return float64(month + 100*col + 200*row) })
	}
	e := envtest.Env(t, "preset: uk-1987\ncrs: EPSG:27700\ninputs: {rainfall: rain_*.asc}", files)
	r := input.NewReader(e.Survey)
	defer r.Close()
	months := envtest.Must(OpenMonths(r, "inputs.rainfall", e.Survey.Inputs.Rainfall, raster.WaterDepth, crs.WGS84()))(t)
	toDegrees := envtest.Must(crs.NewTransform(e.CRS, crs.WGS84()))(t)
	for offsetKM, want := range map[orb.Point]string{
		{5, 5}: "1 12", {15, 5}: "101 112", {5, 15}: "201 212", {-1, 5}: "NaN NaN", {21, 5}: "NaN NaN", {5, -1}: "NaN NaN", {5, 21}: "NaN NaN",
	} {
		p := envtest.Must(toDegrees.Point(orb.Point{stagetest.West + 1000*offsetKM.X(), stagetest.South + 1000*offsetKM.Y()}))(t)
		values := envtest.Must(months.At(p))(t)
		if got := fmt.Sprintf("%.4g %.4g", values[0], values[11]); got != want {
			t.Errorf("January and December at %v km are %s, want %s", offsetKM, got, want)
		}
	}
}

// Twelve equal months must give what one grid for the year gives.
func TestSunshineMayBeGivenByMonth(t *testing.T) {
	files := envtest.Files{"temperature.asc": degreeCells(12), "wind.asc": degreeCells(3), "humidity.asc": degreeCells(0.7)}
	for month := 1; month <= 12; month++ {
		files[fmt.Sprintf("sun_%02d.asc", month)] = degreeCells(4)
	}
	evaporationMM := func(sunshine string) float64 {
		st := envtest.Must(open(t, "crs: EPSG:4326", "temperature: temperature.asc, wind: wind.asc, humidity: humidity.asc, sunshine: "+sunshine, files))(t)
		cell := make([]float32, 1)
		envtest.Check(t, st.Evaporation.Grid.ReadWindow(raster.Window{Cols: 1, Rows: 1}, cell))
		return float64(cell[0])
	}
	stagetest.Near(t, "the evaporation", evaporationMM("sun_*.asc"), evaporationMM("sun_01.asc"))
}

// The grid has just over four times mostDerivedCells.
func TestFineTemperatureGridIsCoarsened(t *testing.T) {
	got, step := coarsened(raster.Frame{Cols: 3001, Rows: 2000, CellWidth: 10, CellHeight: 20})
	if want := (raster.Frame{Cols: 1001, Rows: 667, CellWidth: 30, CellHeight: 60}); got != want || step != 3 {
		t.Errorf("got %+v, at a step of %d", got, step)
	}
}
