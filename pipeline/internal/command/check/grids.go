package check

import (
	"cmp"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

const terrainSetting = "inputs.dem"

func (in *inspection) grid(file *Input, g input.Grid) {
	file.add("format", "%s, %s", g.Format, counted(len(g.Files), "file"))
	file.addCRS(g.CRS)
	file.addExtent(g.Bound())
	x, y := g.CRS.LengthScale(g.Bound().Center())
	if g.CRS.Geographic() {
		file.add("cells", "%d by %d, each %.6g by %.6g degrees (about %.0f by %.0f m)", g.Cols, g.Rows, g.CellWidth, g.CellHeight, g.CellWidth*x, g.CellHeight*y)
	} else {
		file.add("cells", "%d by %d, each %.6g by %.6g m", g.Cols, g.Rows, g.CellWidth*x, g.CellHeight*y)
	}
	if g.Quantity == raster.Classes {
		file.add("units", "classes")
	} else {
		file.add("units", "%s", cmp.Or(map[string]string{"1": "fraction", "": "not stated"}[g.Units], g.Units))
	}
	if g.Monthly {
		file.add("time", "twelve calendar months")
	}
	in.values(file, g)
	if g.Setting != terrainSetting || in.placesAre != terrainPlaces {
		in.overlap(file, g.Grid)
	}
}

func (in *inspection) values(file *Input, g input.Grid) {
	s, err := g.Summarise(describe.FullSample)
	if err != nil {
		in.problem(in.Survey.Errorf(g.Setting, "%w", err))
		return
	}
	of := "of the cells"
	if s.Sampled {
		of = "of a sample of the cells"
	}
	if s.DataCells == 0 {
		file.add("values", "none")
	} else {
		file.add("values", "%.6g to %.6g, median %.6g, in %.3g%% %s", s.Min, s.Max, s.Median, 100*float64(s.DataCells)/float64(s.Cells), of)
	}
	if fills := g.Fills(); len(fills) > 0 {
		file.add("fill", "%g, not declared, read as no data", fills)
	}
	if fault := describe.Implausible(g.Setting, s, file.Units != ""); fault != "" && !in.faulted(g.Setting) {
		in.problem(in.Survey.Errorf(g.Setting, "%s", fault))
	}
	if g.Quantity == raster.WaterDepth && s.ZeroCells > s.DataCells/100 {
		in.warn("%s: %s hold exactly 0 and are averaged in; if they mean no data, set %s.nodata to 0", g.Setting, counted(s.ZeroCells, "cell"), g.Setting)
	}
	if most := in.Survey.Terrain.MaxHeightM; g.Setting == terrainSetting && s.Max > most {
		in.problem(in.Survey.Errorf(g.Setting, "heights reach %.6g, above terrain.max_height_m (%g); if they are not metres, set %s.units to ft, dm or cm", s.Max, most, g.Setting))
	}
}

// overlap counts the places that lie within a grid's extent.
func (in *inspection) overlap(file *Input, g *raster.Grid) {
	if len(in.places) == 0 {
		return
	}
	move := func(p orb.Point) (orb.Point, error) { return p, nil }
	if in.placesCRS.Known() && g.CRS.Known() {
		t, err := crs.NewTransform(in.placesCRS, g.CRS)
		if err != nil {
			if !in.faulted(file.Setting) {
				in.problem(in.Survey.Errorf(file.Setting, "%w", err))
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
		file.add("overlap", "%.0f%% of %s", 100*float64(within)/float64(len(in.places)), in.placesAre)
	} else {
		file.add("overlap", "%d of %d %s", within, len(in.places), in.placesAre)
	}
	switch {
	case within > 0 || in.faulted(file.Setting) || in.placesAre == terrainPlaces && in.terrainMeets(g):
	case 2*ifSwapped > len(in.places):
		in.problem(in.Survey.Errorf(file.Setting, "it overlaps none of %s, but would with x and y swapped; export the grid or the sites again with easting or longitude first", in.placesName()))
	default:
		in.problem(in.Survey.Errorf(file.Setting, "it overlaps none of %s; check that it is the right region, and %s.crs", in.placesName(), file.Setting))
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
