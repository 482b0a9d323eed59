package job

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/raster"
)

// OpenedGrid is a grid that a job has opened.
type OpenedGrid struct {
	Setting  string
	Quantity raster.Quantity
	*raster.Grid
}

// OpenGrid opens the grid that a setting such as "inputs.dem" names, in its own
// CRS and in the units of q, and records its notices. The job closes it.
func (j *Job) OpenGrid(setting string, in configs.Input, q raster.Quantity) (*raster.Grid, error) {
	return j.OpenMonth(setting, in, q, 0)
}

// OpenMonth is OpenGrid for the mean of one calendar month, from 1 to 12, of an
// input whose grid is Monthly.
func (j *Job) OpenMonth(setting string, in configs.Input, q raster.Quantity, month int) (*raster.Grid, error) {
	o, err := j.GridOptions(setting, in, q)
	if err != nil {
		return nil, err
	}
	o.Month = month
	g, err := raster.Open(in.Path, o)
	if err != nil {
		return nil, BadInput(j.Survey.Errorf(setting, "%w", err))
	}
	j.Defer(func() { _ = g.Close() }) // nothing was written
	if month == 0 {
		j.record(OpenedGrid{Setting: setting, Quantity: q, Grid: g})
	}
	if fault := misplaced(g, setting); fault != "" {
		return nil, BadInput(j.Survey.Errorf(setting, "%s: %s", filepath.Base(in.Path), fault))
	}
	return g, nil
}

func (j *Job) record(g OpenedGrid) {
	for _, text := range g.Notices {
		j.Notice("%s: %s", g.Setting, text)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if !slices.ContainsFunc(j.grids, func(o OpenedGrid) bool { return o.Setting == g.Setting }) {
		j.grids = append(j.grids, g)
	}
}

// Grids returns the grids opened so far, one for each setting.
func (j *Job) Grids() []OpenedGrid {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.grids)
}

// GridOptions returns the options for reading an input's grid files. The input's
// own crs replaces the file's, so that a wrong label can be mended.
func (j *Job) GridOptions(setting string, in configs.Input, q raster.Quantity) (raster.Options, error) {
	stated, err := j.StatedCRS(setting, in)
	return raster.Options{
		Band:        in.Band,
		Variable:    in.Variable,
		Units:       in.Units,
		NoData:      in.Nodata,
		CRS:         stated,
		OverrideCRS: in.CRS != "",
		Quantity:    q,
	}, err
}

// misplaced says why a grid's coordinates cannot be in its CRS, or returns "".
func misplaced(g *raster.Grid, setting string) string {
	b := g.Bound()
	fits := func(b orb.Bound) bool {
		globe := orb.Bound{Min: orb.Point{-360, -90}, Max: orb.Point{360, 90}}.Pad(min(max(g.CellWidth, g.CellHeight), 5))
		return globe.Contains(b.Min) && globe.Contains(b.Max)
	}
	span := fmt.Sprintf("it runs from (%.10g, %.10g) to (%.10g, %.10g)", b.Min[0], b.Min[1], b.Max[0], b.Max[1])
	switch {
	case g.CRS.Geographic() && fits(b), !g.CRS.Known():
	case g.CRS.Geographic() && fits(orb.Bound{Min: orb.Point{b.Min[1], b.Min[0]}, Max: orb.Point{b.Max[1], b.Max[0]}}):
		return span + ", so its axes look swapped; export it again with longitude as x"
	case g.CRS.Geographic():
		return fmt.Sprintf("%s, which cannot be the degrees of %s; set %s.crs to its true system", span, g.CRS, setting)
	case fits(b) && g.CellWidth < 1:
		return fmt.Sprintf("%s, which looks like degrees labelled as metres (%s); set %s.crs to EPSG:4326", span, g.CRS, setting)
	}
	return ""
}

// NoticeFills records that a grid has shown fill values that it does not declare.
func (j *Job) NoticeFills(setting string, g *raster.Grid) {
	if len(g.Fills()) > 0 {
		j.Notice("%s holds fill values that it does not declare as nodata; those cells were left out", setting)
	}
}
