package describe

import (
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// The classes of the soil and geology grids run from 1 to these.
const (
	SoilClasses    = 5
	GeologyClasses = 3
)

// Layer is a grid that describes catchments, in its own CRS.
type Layer struct {
	// Name is what users call it, and the last part of its setting.
	Name string
	// Grid is nil where the survey gives none.
	Grid *raster.Grid
}

// Setting returns the layer's place in a survey file.
func (l Layer) Setting() string { return "inputs." + l.Name }

// Layers are a survey's catchment grids. Depths are in mm a year.
type Layers struct {
	Rainfall, Evaporation, Soil, Geology, BFI Layer
}

// Given returns the layers that have a grid.
func (l *Layers) Given() (given []Layer) {
	for _, layer := range []Layer{l.Rainfall, l.Evaporation, l.Soil, l.Geology, l.BFI} {
		if layer.Grid != nil {
			given = append(given, layer)
		}
	}
	return given
}

// OpenLayers opens the survey's grids, and returns every fault in them.
func OpenLayers(j *job.Job) (Layers, error) {
	var faults []error
	open := func(name string, grid func(j *job.Job) (*raster.Grid, error)) Layer {
		g, err := grid(j)
		faults = append(faults, err)
		return Layer{name, g}
	}
	file := func(name string, in configs.Input, q raster.Quantity) Layer {
		return open(name, func(j *job.Job) (*raster.Grid, error) { return openFile(j, name, in, q) })
	}
	in := j.Survey.Inputs
	l := Layers{
		Rainfall:    open("rainfall", openRainfall),
		Evaporation: open("evaporation", openEvaporation),
		Soil:        file("soil", in.Soil, raster.Classes),
		Geology:     file("geology", in.Geology, raster.Classes),
		BFI:         file("bfi", in.BFI, raster.Fraction),
	}
	return l, job.BadInput(errors.Join(faults...))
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
