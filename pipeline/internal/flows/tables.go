package flows

import (
	"math"
	"slices"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
)

// Names of the tables that the stage writes.
const (
	AccuracyTable = "accuracy"
	YearsTable    = "gauge_years"
)

// AccuracyRow is how one method did at gauges that it had not seen.
type AccuracyRow struct {
	Method     string  `col:"method" doc:"The flow method, as flow_method names it."`
	Gauges     int     `col:"gauges" doc:"Number of gauges that it was scored on."`
	Validation string  `col:"validation" doc:"How the gauges were held out."`
	MeanFlow   float64 `col:"mean_flow_error" doc:"Median of |estimate / observed - 1| for the mean flow."`
	Q50        float64 `col:"q50_error" doc:"The same for Q50."`
	Q95        float64 `col:"q95_error" doc:"The same for Q95."`
	BFI        float64 `col:"bfi_rmse" doc:"Root mean square error of BFI."`
	Energy     float64 `col:"energy_error" doc:"Median error in the annual energy of a standard scheme, against daily simulation on the record."`
	Coverage   float64 `col:"energy_coverage" doc:"Share of gauges whose true energy lay between P90 and P10."`
}

// measures names each figure as a model file holds it.
func (r *AccuracyRow) measures() map[string]*float64 {
	return map[string]*float64{
		"mean_flow_error": &r.MeanFlow, "q50_error": &r.Q50, "q95_error": &r.Q95,
		"bfi_rmse": &r.BFI, "energy_error": &r.Energy, "energy_coverage": &r.Coverage,
	}
}

// Accuracy returns the row as a model file holds it.
func (r *AccuracyRow) Accuracy() regional.Accuracy {
	a := regional.Accuracy{Method: r.Method, Gauges: r.Gauges, Validation: r.Validation, Measures: map[string]float64{}}
	for name, v := range r.measures() {
		if !math.IsNaN(*v) {
			a.Measures[name] = *v
		}
	}
	return a
}

// YearRow is one water year of a gauge's record.
type YearRow struct {
	Gauge       string                  `col:"gauge" doc:"The gauge's id."`
	Year        int                     `col:"water_year" doc:"Calendar year in which the water year starts."`
	MeanFlowM3S float64                 `col:"mean_flow_m3s" doc:"The year's mean flow, in m³/s."`
	Shares      [flow.Knots - 1]float64 `col:"band_#" doc:"Share of the year's days in band # of the gauge's duration curve, from the wettest."`
}

// minOrderYears is the fewest whole years that show what a dry year is.
const minOrderYears = 10

// mostRecordKM is the furthest that a run of wet and dry years is carried.
const mostRecordKM = 150

// recordFor returns the best of a site's donors that has a long record or,
// failing that, the nearest gauge that has.
func (st *Stage) recordFor(donors []string, centre regional.Position) (id string) {
	for _, donor := range donors {
		if st.hasRecord[donor] {
			return donor
		}
	}
	least := float64(mostRecordKM)
	for _, g := range st.recorded {
		if km := centre.DistanceKM(g.Centre()); km < least {
			least = km
			id = g.ID
		}
	}
	return id
}

// writeTables adds to the job's folder the measured accuracy of the method in
// use, and the years of the gauges' records.
func (st *Stage) writeTables() error {
	if st.job.Dir == "" {
		return nil
	}
	if rows, err := st.accuracy(); err != nil {
		return err
	} else if len(rows) > 0 {
		if err := st.job.WriteTable(AccuracyTable, batch.Encode(rows)); err != nil {
			return err
		}
	}
	var rows []YearRow
	for _, g := range st.recorded {
		exceedances := g.Daily.Exceedances()
		for _, y := range g.Years {
			row := YearRow{Gauge: g.ID, Year: y.Year, MeanFlowM3S: y.MeanM3S}
			days := slices.DeleteFunc(exceedances[y.First:y.End], math.IsNaN)
			for _, p := range days {
				knot, _ := slices.BinarySearch(flow.Exceedances[:], p)
				row.Shares[knot-1] += 1 / float64(len(days))
			}
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil
	}
	return st.job.WriteTable(YearsTable, batch.Encode(rows))
}

// accuracy returns what was measured of the method that the survey's inputs
// allow. The built-in model also holds the figures of Jones's method.
func (st *Stage) accuracy() (rows []AccuracyRow, err error) {
	s := st.job.Survey
	in := &s.Inputs
	model := st.estimator.Model()
	var wanted []string
	maps := in.Soil.Given() && (in.Evaporation.Given() || in.Temperature.Given() || in.MinTemperature.Given())
	switch {
	case !in.Rainfall.Given():
	case model == nil && s.Hydrology.Method == "jones" && maps:
		model, err = regional.Britain()
		wanted = []string{"jones"}
	case model == nil:
	case maps && in.DEM.Given():
		wanted = []string{"regional-full", "regional-open", "regional-maps", "regional-rainfall"}
	case maps:
		wanted = []string{"regional-maps", "regional-rainfall"}
	case in.DEM.Given():
		wanted = []string{"regional-open", "regional-rainfall"}
	default:
		wanted = []string{"regional-rainfall"}
	}
	if err != nil {
		return nil, err
	}
	for _, method := range wanted {
		for _, a := range model.About().Accuracy {
			if a.Method != method {
				continue
			}
			row := batch.Blank[AccuracyRow]()
			row.Method = a.Method
			row.Gauges = a.Gauges
			row.Validation = a.Validation
			for name, v := range row.measures() {
				if measure, ok := a.Measures[name]; ok {
					*v = measure
				}
			}
			return []AccuracyRow{row}, nil
		}
	}
	return nil, nil
}
