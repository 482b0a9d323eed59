package flows

import (
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// minOrderYears is the fewest whole years that show what a dry year is.
const minOrderYears = 10

// mostRecordKM is the furthest that a run of wet and dry years is carried.
const mostRecordKM = 150

// recordFor returns the best of a site's donors that has a long record or,
// failing that, the nearest gauge that has.
func (st *Stage) recordFor(donors []string, centre regional.Position) (id string) {
	for _, donor := range donors {
		if st.hasLongRecord[donor] {
			return donor
		}
	}
	nearestKM := float64(mostRecordKM)
	for _, g := range st.longRecords {
		if km := centre.DistanceKM(g.Centre()); km < nearestKM {
			nearestKM = km
			id = g.ID
		}
	}
	return id
}

// GaugeYears returns the water years of the gauges with long records.
func (st *Stage) GaugeYears() (rows []tables.GaugeYear) {
	for _, g := range st.longRecords {
		exceedances := g.Daily.Exceedances()
		for _, y := range g.Years {
			row := tables.GaugeYear{Gauge: g.ID, Year: y.Year, MeanFlowM3S: y.MeanM3S}
			days := slices.DeleteFunc(exceedances[y.First:y.End], math.IsNaN)
			for _, p := range days {
				knot, _ := slices.BinarySearch(flow.Exceedances[:], p)
				row.Shares[knot-1] += 1 / float64(len(days))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// Accuracy returns what was measured of the best method that the survey's inputs
// allow, in at most one row.
func (st *Stage) Accuracy() ([]tables.AccuracyRow, error) {
	s := st.survey
	in := &s.Inputs
	if !in.Rainfall.Given() {
		return nil, nil
	}
	hasEvaporation := in.Evaporation.Given() || in.Temperature.Given() || in.MinTemperature.Given()
	hasMaps := in.Soil.Given() && hasEvaporation
	model := st.estimator.Model()
	var methods []string // best first
	switch {
	case model == nil && s.Hydrology.Method == "jones" && hasMaps:
		// The built-in model also holds the figures of Jones's method.
		var err error
		if model, err = regional.Britain(); err != nil {
			return nil, err
		}
		methods = []string{"jones"}
	case model == nil:
		return nil, nil
	case hasMaps && in.DEM.Given():
		methods = []string{"regional-full", "regional-open", "regional-maps", "regional-rainfall"}
	case hasMaps:
		methods = []string{"regional-maps", "regional-rainfall"}
	case in.DEM.Given():
		methods = []string{"regional-open", "regional-rainfall"}
	default:
		methods = []string{"regional-rainfall"}
	}
	for _, method := range methods {
		for _, a := range model.About().Accuracy {
			if a.Method == method {
				return []tables.AccuracyRow{tables.NewAccuracyRow(a)}, nil
			}
		}
	}
	return nil, nil
}
