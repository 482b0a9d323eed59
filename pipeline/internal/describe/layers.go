package describe

import (
	"errors"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/job"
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

// Grids are a survey's catchment grids. Depths are in mm a year.
type Grids struct {
	Rainfall, Evaporation, Runoff, Soil, Geology, BFI Layer
	// geologyExtent is one cell that spans the geology grid.
	geologyExtent Layer
}

func (g *Grids) given() []Layer {
	all := []Layer{g.Rainfall, g.Evaporation, g.Runoff, g.Soil, g.Geology, g.geologyExtent, g.BFI}
	return slices.DeleteFunc(all, func(l Layer) bool { return l.Grid == nil })
}

// openGrids opens the survey's grids, and returns every fault in them.
func openGrids(j *job.Job) (Grids, error) {
	g := Grids{
		Rainfall:    Layer{Name: "rainfall"},
		Evaporation: Layer{Name: "evaporation"},
		Runoff:      Layer{Name: "runoff"},
		BFI:         Layer{Name: "bfi"},
		Soil:        Layer{Name: "soil", Classes: soilClasses},
		Geology:     Layer{Name: "geology", Classes: geologyClasses},
	}
	in := j.Survey.Inputs
	var faults [6]error
	g.Rainfall.Grid, faults[0] = openRainfall(j)
	g.Evaporation.Grid, faults[1] = openEvaporation(j)
	g.Soil.Grid, faults[2] = openFile(j, g.Soil.Name, in.Soil, raster.Classes)
	g.Geology.Grid, faults[3] = openFile(j, g.Geology.Name, in.Geology, raster.Classes)
	g.BFI.Grid, faults[4] = openFile(j, g.BFI.Name, in.BFI, raster.Fraction)
	g.Runoff.Grid, faults[5] = openFile(j, g.Runoff.Name, in.Runoff, raster.WaterDepth)
	if rocks := g.Geology.Grid; rocks != nil {
		f := rocks.Frame
		f.CellWidth = f.CellWidth * float64(f.Cols)
		f.CellHeight = f.CellHeight * float64(f.Rows)
		f.Cols = 1
		f.Rows = 1
		g.geologyExtent = Layer{Name: g.Geology.Name, Grid: raster.FromValues(f, rocks.CRS, []float32{0})}
	}
	return g, job.BadInput(errors.Join(faults[:]...))
}

// openFile opens inputs.NAME and looks at a sample of its values. It returns nil
// if the input is not given.
func openFile(j *job.Job, name string, in configs.Input, q raster.Quantity) (*raster.Grid, error) {
	if !in.Given() {
		return nil, nil
	}
	setting := Layer{Name: name}.Setting()
	g, err := j.OpenGrid(setting, in, q)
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
		return nil, j.Survey.Errorf(setting, "%w", err)
	}
	j.NoticeFills(setting, g)
	if fault := Implausible(setting, s, in.Units != ""); fault != "" {
		return nil, j.Survey.Errorf(setting, "%s", fault)
	}
	return g, nil
}
