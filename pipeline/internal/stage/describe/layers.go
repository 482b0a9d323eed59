package describe

import (
	"errors"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// The classes of the soil and geology grids run from 1 to these.
const (
	soilClasses    = 5
	geologyClasses = 3
)

// Layer is a grid that describes catchments, in its own CRS.
type Layer struct {
	// Name is what users call it, and the last part of its setting.
	Name string
	// Grid is nil where the survey gives none.
	Grid *raster.Grid
	// Classes is the number of classes, or 0 for a grid that is averaged.
	Classes int
}

// Setting returns the layer's place in a survey file.
func (l Layer) Setting() string { return "inputs." + l.Name }

// layerSet holds a survey's catchment grids. Depths are in mm a year.
type layerSet struct {
	Rainfall, Evaporation, Runoff, Soil, Geology, BFI Layer
	// geologyExtent is one cell that spans the geology grid.
	geologyExtent Layer
}

func (g *layerSet) given() []Layer {
	all := []Layer{g.Rainfall, g.Evaporation, g.Runoff, g.Soil, g.Geology, g.geologyExtent, g.BFI}
	return slices.DeleteFunc(all, func(l Layer) bool { return l.Grid == nil })
}

// openLayers opens the survey's grids, and returns every fault in them.
func openLayers(r *input.Reader, results crs.CRS) (layerSet, error) {
	set := layerSet{
		Rainfall:    Layer{Name: "rainfall"},
		Evaporation: Layer{Name: "evaporation"},
		Runoff:      Layer{Name: "runoff"},
		BFI:         Layer{Name: "bfi"},
		Soil:        Layer{Name: "soil", Classes: soilClasses},
		Geology:     Layer{Name: "geology", Classes: geologyClasses},
	}
	var faults []error
	keep := func(g *raster.Grid, err error) *raster.Grid {
		faults = append(faults, err)
		return g
	}
	in := &r.Survey.Inputs
	set.Rainfall.Grid = keep(openRainfall(r, results))
	set.Evaporation.Grid = keep(openEvaporation(r))
	set.Soil.Grid = keep(openFile(r, set.Soil.Name, in.Soil, raster.Classes))
	set.Geology.Grid = keep(openFile(r, set.Geology.Name, in.Geology, raster.Classes))
	set.BFI.Grid = keep(openFile(r, set.BFI.Name, in.BFI, raster.Fraction))
	set.Runoff.Grid = keep(openFile(r, set.Runoff.Name, in.Runoff, raster.WaterDepth))
	if set.Geology.Grid != nil {
		set.geologyExtent = Layer{Name: set.Geology.Name, Grid: extentOf(set.Geology.Grid)}
	}
	return set, env.BadInput(errors.Join(faults...))
}

// extentOf returns a grid of one cell that spans g.
func extentOf(g *raster.Grid) *raster.Grid {
	f := g.Frame
	f.CellWidth *= float64(f.Cols)
	f.CellHeight *= float64(f.Rows)
	f.Cols = 1
	f.Rows = 1
	return raster.FromValues(f, g.CRS, []float32{0})
}

// openFile opens inputs.NAME and looks at a sample of its values. It returns nil
// if the input is not given.
func openFile(r *input.Reader, name string, in configs.Input, q raster.Quantity) (*raster.Grid, error) {
	if !in.Given() {
		return nil, nil
	}
	setting := Layer{Name: name}.Setting()
	g, err := r.Grid(setting, in, q)
	if err != nil {
		return nil, err
	}
	cells := quickSample
	if q == raster.Classes {
		cells = classSample
	}
	s, err := g.Summarise(cells)
	// A sample may have fallen on the sea or a desert.
	if err == nil && s.Sampled && Implausible(setting, s, in.Units != "") != "" {
		s, err = g.Summarise(FullSample)
	}
	if err != nil {
		return nil, r.Survey.Errorf(setting, "%w", err)
	}
	noteFills(&r.Notices, setting, g)
	if fault := Implausible(setting, s, in.Units != ""); fault != "" {
		return nil, r.Survey.Errorf(setting, "%s", fault)
	}
	overOnePercentZero := s.ZeroCells > s.DataCells/100
	if q == raster.WaterDepth && overOnePercentZero {
		r.Notices.Addf("%s: some cells hold exactly 0 and are averaged in; if they mean no data, set %s.nodata to 0", setting, setting)
	}
	return g, nil
}

func noteFills(notices *notice.List, setting string, g *raster.Grid) {
	if len(g.Fills()) > 0 {
		notices.Addf("%s holds fill values that it does not declare as nodata; those cells were left out", setting)
	}
}
