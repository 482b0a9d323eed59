package input_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

func reader(t *testing.T, settings string, files envtest.Files) *input.Reader {
	r := input.NewReader(envtest.Survey(t, settings, files))
	t.Cleanup(r.Close)
	return r
}

// oneCell is an ASCII grid that holds a 4.
func oneCell(x, y, size float64) string {
	return fmt.Sprintf("ncols 1 nrows 1 xllcorner %g yllcorner %g cellsize %g 4", x, y, size)
}

func TestGridTakesTheUnitsAndCRSOfItsSetting(t *testing.T) {
	r := reader(t, "crs: EPSG:27700\ninputs: {rainfall: {path: r.asc, units: mm/day, crs: 'EPSG:32630'}}", envtest.Files{"r.asc": oneCell(4e5, 58e5, 1000)})
	open := func() *raster.Grid {
		return envtest.Must(r.Grid("inputs.rainfall", r.Survey.Inputs.Rainfall, raster.WaterDepth))(t)
	}
	g := open()
	mm := make([]float32, 1)
	envtest.Check(t, g.ReadWindow(raster.Window{Cols: 1, Rows: 1}, mm))
	if mm[0] != 4*365.25 || g.CRS.EPSG() != 32630 {
		t.Errorf("got %g mm in %s, want 4 mm a day in the input's own CRS", mm[0], g.CRS)
	}
	open()
	if len(r.Grids) != 1 {
		t.Errorf("one setting has %d grids", len(r.Grids))
	}
}

func TestGridThatCannotBeInItsCRSIsRefused(t *testing.T) {
	for _, c := range []struct{ system, grid, want string }{
		{"EPSG:4326", oneCell(-4, 52, 0.5), ""},
		{"EPSG:4326", oneCell(0, 89.5, 1), ""}, // centred on the pole
		{"EPSG:27700", oneCell(3e5, 3e5, 0.5), ""},
		{"EPSG:4326", oneCell(27, 120, 0.5), "axes look swapped"},
		{"EPSG:4326", oneCell(3e5, 3e5, 50), "cannot be the degrees"},
		{"EPSG:27700", oneCell(-4, 52, 0.5), "degrees labelled as metres"},
	} {
		r := reader(t, "crs: "+c.system+"\ninputs: {dem: d.asc}", envtest.Files{"d.asc": c.grid})
		_, err := r.Grid("inputs.dem", r.Survey.Inputs.DEM, raster.Elevation)
		if c.want == "" {
			envtest.Check(t, err)
			continue
		}
		if !errors.Is(err, env.ErrInput) || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "line 2, inputs.dem") {
			t.Errorf("%s in %s: got %v, want bad input at its line with %q", c.grid, c.system, err, c.want)
		}
	}
}

func TestTableIsReadWithTheOptionsOfItsSetting(t *testing.T) {
	r := reader(t, `inputs: {sites: {path: s.csv, delimiter: "|", decimal: ",", header_row: 2, columns: {gross_head_m: Fall}}}`,
		envtest.Files{"s.csv": "Our|sites\nsite_id|Fall\na|1,250\n"})
	sites := envtest.Must(r.Table("inputs.sites", r.Survey.Inputs.Sites, []string{"site_id", "gross_head_m"}))(t)
	if got := envtest.Must(sites.Number(0, sites.Column("gross_head_m")))(t); got != 1.25 {
		t.Errorf("the head is %g m, want 1.25", got)
	}
}

func TestEveryFaultIsBadInputThatNamesItsPlace(t *testing.T) {
	r := reader(t, "inputs: {sites: absent.csv, lakes: {path: l.csv, crs: 'EPSG:1'}}", nil)
	absent := r.Survey.Inputs.Sites
	_, tableErr := r.Table("inputs.sites", absent, nil)
	_, layerErr := r.Layer("inputs.sites", absent)
	_, _, placesErr := r.Places("inputs.sites", absent, nil)
	_, gridErr := r.Grid("inputs.sites", absent, raster.Elevation)
	_, crsErr := r.Layer("inputs.lakes", r.Survey.Inputs.Lakes)
	for want, errs := range map[string][]error{"absent.csv": {tableErr, layerErr, placesErr, gridErr}, "inputs.lakes.crs": {crsErr}} {
		for _, err := range errs {
			if !errors.Is(err, env.ErrInput) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want bad input that names %s", err, want)
			}
		}
	}
}

func TestOnlyADatumShiftIsNoticed(t *testing.T) {
	for results, want := range map[int]int{32630: 0, 27700: 1} {
		r := reader(t, "", nil)
		envtest.Must(r.Transform("inputs.sites", crs.WGS84(), envtest.Must(crs.FromEPSG(results))(t)))(t)
		if len(r.Notices) != want {
			t.Errorf("from WGS 84 to EPSG:%d the notices are %q, want %d", results, r.Notices, want)
		}
	}
}
