package describe

import (
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// openRainfall returns the survey's rainfall in mm a year, or nil if it has none.
func openRainfall(r *input.Reader, results crs.CRS) (*raster.Grid, error) {
	in := &r.Survey.Inputs
	switch {
	case in.RainGauges.Given() && in.Rainfall.Given():
		return nil, r.Survey.Errorf("inputs.rain_gauges", "cannot be used with inputs.rainfall; keep one of them")
	case in.RainGauges.Given():
		return openRainGauges(r, results)
	}
	return openFile(r, "rainfall", in.Rainfall, raster.WaterDepth)
}

// openEvaporation returns the survey's potential evaporation in mm a year, or
// nil if it has none.
func openEvaporation(r *input.Reader) (*raster.Grid, error) {
	in := &r.Survey.Inputs
	hasClimate := in.Temperature.Given() || in.MinTemperature.Given() || in.MaxTemperature.Given()
	if !in.Evaporation.Given() && hasClimate {
		return deriveEvaporation(r)
	}
	if hasClimate {
		r.Notices.Addf("inputs.evaporation is given, so the temperature grids are not used.")
	}
	return openFile(r, "evaporation", in.Evaporation, raster.WaterDepth)
}
