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
	xScale, yScale := g.CRS.LengthScale(g.Bound().Center())
	widthM := g.CellWidth * xScale
	heightM := g.CellHeight * yScale
	if g.CRS.Geographic() {
		file.add("cells", "%d by %d, each %.6g by %.6g degrees (about %.0f by %.0f m)", g.Cols, g.Rows, g.CellWidth, g.CellHeight, widthM, heightM)
	} else {
		file.add("cells", "%d by %d, each %.6g by %.6g m", g.Cols, g.Rows, widthM, heightM)
	}
	file.add("units", "%s", unitsOf(g))
	if g.Monthly {
		file.add("time", "twelve calendar months")
	}
	in.values(file, g)
	placesAreItsOwn := g.Setting == terrainSetting && in.placesAre == terrainPlaces
	if !placesAreItsOwn {
		in.overlap(file, g.Grid)
	}
}

func unitsOf(g input.Grid) string {
	switch {
	case g.Quantity == raster.Classes:
		return "classes"
	case g.Units == "1":
		return "fraction"
	}
	return cmp.Or(g.Units, "not stated")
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
	fault := describe.Implausible(g.Setting, s, file.Units != "")
	if fault != "" && !in.faulted(g.Setting) {
		in.problem(in.Survey.Errorf(g.Setting, "%s", fault))
	}
	maxHeightM := in.Survey.Terrain.MaxHeightM
	if g.Setting == terrainSetting && s.Max > maxHeightM {
		in.problem(in.Survey.Errorf(g.Setting, "heights reach %.6g, above terrain.max_height_m (%g); if they are not metres, set %s.units to ft, dm or cm", s.Max, maxHeightM, g.Setting))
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
		if err != nil {
			continue
		}
		if extent.Contains(p) {
			within++
		}
		if extent.Contains(orb.Point{p.Y(), p.X()}) {
			ifSwapped++
		}
	}
	if in.placesAre == terrainPlaces {
		file.add("overlap", "%.0f%% of %s", 100*float64(within)/float64(len(in.places)), in.placesAre)
	} else {
		file.add("overlap", "%d of %d %s", within, len(in.places), in.placesAre)
	}
	overlaps := within > 0 || (in.placesAre == terrainPlaces && in.terrainMeets(g))
	if overlaps || in.faulted(file.Setting) {
		return
	}
	if 2*ifSwapped > len(in.places) {
		in.problem(in.Survey.Errorf(file.Setting, "it overlaps none of %s, but would with x and y swapped; export the grid or the sites again with easting or longitude first", in.placesName()))
	} else {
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
		in.places = append(in.places, orb.Point{b.Min.X() + u*(b.Max.X()-b.Min.X()), b.Min.Y() + v*(b.Max.Y()-b.Min.Y())})
	}
	in.placesCRS = g.CRS
	in.placesAre = terrainPlaces
}
