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

// Implausible says why a grid's values cannot be what its setting names, or
// returns "". Low depths are believed where the user has stated the units.
func Implausible(setting string, s raster.Summary, unitsGiven bool) string {
	const (
		// Daily, monthly and inch figures fall below these. A region with rivers
		// does not: its wettest cell, or its median with a higher wettest cell.
		wettestMM, medianMM, wettestOverDryMM, sunniestMM = 200, 150, 600, 200
		// Only tenths of a millimetre take half of a region above this.
		medianRainfallMM = 7000
	)
	values := fmt.Sprintf("its values run from %.6g to %.6g with a median of %.6g", s.Min, s.Max, s.Median)
	notAnnual := fmt.Sprintf("%s, which cannot be millimetres a year; set %s.units to what the file holds, such as mm/day, mm/month, in or 0.1 mm (or to mm/year if the region is so dry)", values, setting)
	dry := s.Max < wettestMM || s.Median < medianMM && s.Max < wettestOverDryMM
	classes := func(n int) string {
		if s.Whole && s.Min >= 0 && s.Max <= float64(n) {
			return ""
		}
		return fmt.Sprintf("%s, but its classes must be whole numbers from 1 to %d; reclassify it, resample it by nearest neighbour, or set %s.nodata", values, n, setting)
	}
	switch {
	case s.DataCells == 0 && !s.Sampled && setting != "inputs.geology":
		return "no cell has data; check the file, and its band, variable and nodata"
	case s.DataCells == 0:
	case setting == "inputs.rainfall" && (dry && !unitsGiven || s.Max < 1 || s.Median > medianRainfallMM),
		setting == "inputs.evaporation" && (s.Max < sunniestMM && !unitsGiven || s.Median > mostEvaporationMM):
		return notAnnual
	case setting == "inputs.soil":
		return classes(soilClasses)
	case setting == "inputs.geology":
		return classes(geologyClasses)
	case setting == "inputs.bfi" && (s.Min < 0 || s.Max > 1.000001):
		return fmt.Sprintf("%s, but a base flow index runs from 0 to 1; if these are percentages, set %s.units to percent", values, setting)
	}
	return ""
}
