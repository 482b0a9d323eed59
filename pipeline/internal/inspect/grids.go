package inspect

import (
	"cmp"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/describe"
	"github.com/headrace/headrace/pipeline/internal/job"
)

const terrainSetting = "inputs.dem"

func (in *inspection) grid(input *Input, g job.OpenedGrid) {
	input.add("format", "%s, %s", g.Format, counted(len(g.Files), "file"))
	input.addCRS(g.CRS)
	input.addExtent(g.Bound())
	x, y := g.CRS.LengthScale(g.Bound().Center())
	if g.CRS.Geographic() {
		input.add("cells", "%d by %d, each %.6g by %.6g degrees (about %.0f by %.0f m)", g.Cols, g.Rows, g.CellWidth, g.CellHeight, g.CellWidth*x, g.CellHeight*y)
	} else {
		input.add("cells", "%d by %d, each %.6g by %.6g m", g.Cols, g.Rows, g.CellWidth*x, g.CellHeight*y)
	}
	if g.Quantity == raster.Classes {
		input.add("units", "classes")
	} else {
		input.add("units", "%s", cmp.Or(map[string]string{"1": "fraction", "": "not stated"}[g.Units], g.Units))
	}
	if g.Monthly {
		input.add("time", "twelve calendar months")
	}
	in.values(input, g)
	if g.Setting != terrainSetting || in.placesAre != terrainPlaces {
		in.overlap(input, g.Grid)
	}
}

func (in *inspection) values(input *Input, g job.OpenedGrid) {
	s, err := g.Summarise(describe.FullSample)
	if err != nil {
		in.problem(in.job.Survey.Errorf(g.Setting, "%w", err))
		return
	}
	of := "of the cells"
	if s.Sampled {
		of = "of a sample of the cells"
	}
	if s.DataCells == 0 {
		input.add("values", "none")
	} else {
		input.add("values", "%.6g to %.6g, median %.6g, in %.3g%% %s", s.Min, s.Max, s.Median, 100*float64(s.DataCells)/float64(s.Cells), of)
	}
	if fills := g.Fills(); len(fills) > 0 {
		input.add("fill", "%g, not declared, read as no data", fills)
	}
	if fault := describe.Implausible(g.Setting, s, input.Units != ""); fault != "" && !in.faulted(g.Setting) {
		in.problem(in.job.Survey.Errorf(g.Setting, "%s", fault))
	}
	if g.Quantity == raster.WaterDepth && s.ZeroCells > s.DataCells/100 {
		in.warn("%s: %s hold exactly 0 and are averaged in; if they mean no data, set %s.nodata to 0", g.Setting, counted(s.ZeroCells, "cell"), g.Setting)
	}
	if most := in.job.Survey.Terrain.MaxHeightM; g.Setting == terrainSetting && s.Max > most {
		in.problem(in.job.Survey.Errorf(g.Setting, "heights reach %.6g, above terrain.max_height_m (%g); if they are not metres, set %s.units to ft, dm or cm", s.Max, most, g.Setting))
	}
}

// overlap counts the places that lie within a grid's extent.
func (in *inspection) overlap(input *Input, g *raster.Grid) {
	if len(in.places) == 0 {
		return
	}
	move := func(p orb.Point) (orb.Point, error) { return p, nil }
	if in.placesCRS.Known() && g.CRS.Known() {
		t, err := crs.NewTransform(in.placesCRS, g.CRS)
		if err != nil {
			if !in.faulted(input.Setting) {
				in.problem(in.job.Survey.Errorf(input.Setting, "%w", err))
			}
			return
		}
		move = t.Point
	}
	within := 0
	ifSwapped := 0
	extent := g.Bound()
	for _, place := range in.places {
		p, err := move(place)
		if err == nil && extent.Contains(p) {
			within++
		}
		if err == nil && extent.Contains(orb.Point{p[1], p[0]}) {
			ifSwapped++
		}
	}
	if in.placesAre == terrainPlaces {
		input.add("overlap", "%.0f%% of %s", 100*float64(within)/float64(len(in.places)), in.placesAre)
	} else {
		input.add("overlap", "%d of %d %s", within, len(in.places), in.placesAre)
	}
	switch {
	case within > 0 || in.faulted(input.Setting) || in.placesAre == terrainPlaces && in.terrainMeets(g):
	case 2*ifSwapped > len(in.places):
		in.problem(in.job.Survey.Errorf(input.Setting, "it overlaps none of %s, but would with x and y swapped; export the grid or the sites again with easting or longitude first", in.placesName()))
	default:
		in.problem(in.job.Survey.Errorf(input.Setting, "it overlaps none of %s; check that it is the right region, and %s.crs", in.placesName(), input.Setting))
	}
}

const terrainPlaces = "the terrain model's extent"

func (in *inspection) placesName() string { return "the " + strings.TrimPrefix(in.placesAre, "the ") }

// terrainMeets reports whether a grid too small to hold any of the places lies
// on the terrain model.
func (in *inspection) terrainMeets(g *raster.Grid) bool {
	centre := g.Bound().Center()
	if t, err := crs.NewTransform(g.CRS, in.placesCRS); err == nil {
		if centre, err = t.Point(centre); err != nil {
			return false
		}
	}
	return orb.MultiPoint(in.places).Bound().Contains(centre)
}

// spreadPlaces covers the terrain model with places, for a survey with no sites.
func (in *inspection) spreadPlaces(g *raster.Grid) {
	const side = 50
	b := g.Bound()
	for i := range side * side {
		u := (float64(i%side) + 0.5) / side
		v := (float64(i/side) + 0.5) / side
		in.places = append(in.places, orb.Point{b.Min[0] + u*(b.Max[0]-b.Min[0]), b.Min[1] + v*(b.Max[1]-b.Min[1])})
	}
	in.placesCRS = g.CRS
	in.placesAre = terrainPlaces
}
