package describe

import (
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// openRainfall returns the survey's rainfall in mm a year, or nil if it has none.
func openRainfall(j *job.Job) (*raster.Grid, error) {
	in := &j.Survey.Inputs
	switch {
	case in.RainGauges.Given() && in.Rainfall.Given():
		return nil, j.Survey.Errorf("inputs.rain_gauges", "cannot be used with inputs.rainfall; keep one of them")
	case in.RainGauges.Given():
		return openRainGauges(j)
	}
	return openFile(j, "rainfall", in.Rainfall, raster.WaterDepth)
}

// openEvaporation returns the survey's potential evaporation in mm a year, or
// nil if it has none.
func openEvaporation(j *job.Job) (*raster.Grid, error) {
	in := &j.Survey.Inputs
	hasClimate := in.Temperature.Given() || in.MinTemperature.Given() || in.MaxTemperature.Given()
	if !in.Evaporation.Given() && hasClimate {
		return deriveEvaporation(j)
	}
	if hasClimate {
		j.Notice("inputs.evaporation is given, so the temperature grids are not used.")
	}
	return openFile(j, "evaporation", in.Evaporation, raster.WaterDepth)
}
