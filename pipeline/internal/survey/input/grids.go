package input

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Grid is an open grid, with the setting that names it.
type Grid struct {
	Setting  string
	Quantity raster.Quantity
	*raster.Grid
}

// Grid opens the grid that a setting such as "inputs.dem" names, in its own CRS
// and in the units of q.
func (r *Reader) Grid(setting string, in configs.Input, q raster.Quantity) (*raster.Grid, error) {
	return r.Month(setting, in, q, wholeYear)
}

const wholeYear = 0

// Month is Grid for the mean of one calendar month, from 1 to 12, of an input
// whose grid is Monthly.
func (r *Reader) Month(setting string, in configs.Input, q raster.Quantity, month int) (*raster.Grid, error) {
	options, err := GridOptions(r.Survey, setting, in, q)
	if err != nil {
		return nil, err
	}
	options.Month = month
	g, err := raster.Open(in.Path, options)
	if err != nil {
		return nil, env.BadInput(r.Survey.Errorf(setting, "%w", err))
	}
	r.toClose = append(r.toClose, g)
	if month == wholeYear {
		r.record(Grid{Setting: setting, Quantity: q, Grid: g})
	}
	if fault := misplaced(g, setting); fault != "" {
		return nil, env.BadInput(r.Survey.Errorf(setting, "%s: %s", filepath.Base(in.Path), fault))
	}
	return g, nil
}

func (r *Reader) record(g Grid) {
	for _, text := range g.Notices {
		r.Notices.Addf("%s: %s", g.Setting, text)
	}
	if !slices.ContainsFunc(r.Grids, func(other Grid) bool { return other.Setting == g.Setting }) {
		r.Grids = append(r.Grids, g)
	}
}

// GridOptions returns the options for reading an input's grid files. The input's
// own crs replaces the file's, so that a wrong label can be mended.
func GridOptions(s *configs.Survey, setting string, in configs.Input, q raster.Quantity) (raster.Options, error) {
	stated, err := StatedCRS(s, setting, in)
	if err != nil {
		return raster.Options{}, err
	}
	return raster.Options{
		Band:        in.Band,
		Variable:    in.Variable,
		Units:       in.Units,
		NoData:      in.Nodata,
		ValidMin:    in.ValidMin,
		ValidMax:    in.ValidMax,
		CRS:         stated,
		OverrideCRS: in.CRS != "",
		Quantity:    q,
	}, nil
}

// misplaced says why a grid's coordinates cannot be in its CRS, or returns "".
func misplaced(g *raster.Grid, setting string) string {
	// The outer cells of a global grid may be centred on a pole.
	const mostOverhangDeg = 5
	overhang := min(max(g.CellWidth, g.CellHeight), mostOverhangDeg)
	globe := orb.Bound{Min: orb.Point{-360, -90}, Max: orb.Point{360, 90}}.Pad(overhang)

	b := g.Bound()
	onGlobe := globe.Contains(b.Min) && globe.Contains(b.Max)
	onGlobeIfSwapped := globe.Contains(orb.Point{b.Min[1], b.Min[0]}) && globe.Contains(orb.Point{b.Max[1], b.Max[0]})
	span := fmt.Sprintf("it runs from (%.10g, %.10g) to (%.10g, %.10g)", b.Min[0], b.Min[1], b.Max[0], b.Max[1])
	switch {
	case !g.CRS.Known(), g.CRS.Geographic() && onGlobe:
		return ""
	case g.CRS.Geographic() && onGlobeIfSwapped:
		return span + ", so its axes look swapped; export it again with longitude as x"
	case g.CRS.Geographic():
		return fmt.Sprintf("%s, which cannot be the degrees of %s; set %s.crs to its true system", span, g.CRS, setting)
	case onGlobe && g.CellWidth < 1:
		return fmt.Sprintf("%s, which looks like degrees labelled as metres (%s); set %s.crs to EPSG:4326", span, g.CRS, setting)
	}
	return ""
}
