package describe

import (
	"fmt"

	"github.com/headrace/headrace/gis/raster"
)

// How many cells are looked at to judge a grid.
const (
	quickSample = 1 << 18
	classSample = 1 << 22
	// FullSample is enough for a national terrain model.
	FullSample = 1 << 28
)

// The most that a catchment can have, which the sites table also enforces.
const (
	mostRainfallMM    = 15000
	mostEvaporationMM = 4000
)

// Limits on the depths of a region with rivers, in mm a year. All are assumed.
// Figures for a day or a month, or in inches, fall below the first five.
const (
	leastWettestMM         = 200 // rainfall of the wettest cell
	dryMedianMM            = 150 // where the median is under this,
	leastWettestWhereDryMM = 600 // the wettest cell must be above this
	leastEvaporationMM     = 200 // of the cell with most
	leastRunoffMM          = 100 // of the cell with most
	// Only tenths of a millimetre take half of a region above this.
	mostMedianRainfallMM = 7000
)

// Implausible says why a grid's values cannot be what its setting names, or
// returns "". Low depths are believed where the user has stated the units.
func Implausible(setting string, s raster.Summary, unitsGiven bool) string {
	// Large negative depths are left out as fill, so such a grid may seem empty.
	if setting == "inputs.evaporation" && (s.Median < 0 || (s.DataCells == 0 && !s.Sampled)) {
		return "no cell has data, or most are below zero; check the file, and its band, variable and nodata. If it stores evaporation as negative, put a minus sign in inputs.evaporation.units, such as -1 mm/year or -1 m/day"
	}
	if s.DataCells == 0 {
		// A map of a few outcrops may hold none in a survey's region.
		if s.Sampled || setting == "inputs.geology" {
			return ""
		}
		return "no cell has data; check the file, and its band, variable and nodata"
	}
	values := fmt.Sprintf("its values run from %.6g to %.6g with a median of %.6g", s.Min, s.Max, s.Median)
	notAnnual := fmt.Sprintf("%s, which cannot be millimetres a year; set %s.units to what the file holds, such as mm/day, mm/month, in or 0.1 mm (or to mm/year if the region is so dry)", values, setting)
	notClasses := func(n int) string {
		if s.Whole && s.Min >= 0 && s.Max <= float64(n) {
			return ""
		}
		return fmt.Sprintf("%s, but its classes must be whole numbers from 1 to %d; reclassify it, resample it by nearest neighbour, or set %s.nodata", values, n, setting)
	}
	mostlyDry := s.Median < dryMedianMM && s.Max < leastWettestWhereDryMM
	switch setting {
	case "inputs.rainfall":
		tooDry := s.Max < leastWettestMM || mostlyDry
		impossible := s.Max < 1 || s.Median > mostMedianRainfallMM
		if impossible || (tooDry && !unitsGiven) {
			return notAnnual
		}
	case "inputs.evaporation":
		tooLow := s.Max < leastEvaporationMM || mostlyDry
		impossible := s.Max < 1 || s.Median > mostEvaporationMM
		if impossible || (tooLow && !unitsGiven) {
			return notAnnual
		}
	case "inputs.runoff":
		tooDry := s.Max < leastRunoffMM
		impossible := s.Max < 1 || s.Median > mostMedianRainfallMM
		if impossible || (tooDry && !unitsGiven) {
			return notAnnual
		}
	case "inputs.soil":
		return notClasses(soilClasses)
	case "inputs.geology":
		return notClasses(geologyClasses)
	case "inputs.bfi":
		if s.Min < 0 || s.Max > float32Margin {
			return fmt.Sprintf("%s, but a base flow index runs from 0 to 1; if these are percentages, set %s.units to percent", values, setting)
		}
	}
	return ""
}

// float32Margin allows for a limit that was stored in single precision.
const float32Margin = 1 + 1e-6
