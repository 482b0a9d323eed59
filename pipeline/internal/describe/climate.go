package describe

import (
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// openRainfall returns the survey's rainfall in mm a year, or nil if it has none.
func openRainfall(j *job.Job) (*raster.Grid, error) {
	return openFile(j, "rainfall", j.Survey.Inputs.Rainfall, raster.WaterDepth)
}

// openEvaporation returns the survey's potential evaporation in mm a year, or
// nil if it has none.
func openEvaporation(j *job.Job) (*raster.Grid, error) {
	return openFile(j, "evaporation", j.Survey.Inputs.Evaporation, raster.WaterDepth)
}
