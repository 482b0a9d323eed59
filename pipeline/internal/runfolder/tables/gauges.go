package tables

import (
	"math"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
)

// Accuracy holds the measured error of the flow methods.
var Accuracy = Table[AccuracyRow]{name: "accuracy", csv: true}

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
		"mean_flow_error": &r.MeanFlow,
		"q50_error":       &r.Q50,
		"q95_error":       &r.Q95,
		"bfi_rmse":        &r.BFI,
		"energy_error":    &r.Energy,
		"energy_coverage": &r.Coverage,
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

// NewAccuracyRow is the inverse of [AccuracyRow.Accuracy].
func NewAccuracyRow(a regional.Accuracy) AccuracyRow {
	row := batch.Blank[AccuracyRow]()
	row.Method = a.Method
	row.Gauges = a.Gauges
	row.Validation = a.Validation
	for name, field := range row.measures() {
		if value, ok := a.Measures[name]; ok {
			*field = value
		}
	}
	return row
}

// GaugeYears holds the order of wet and dry years at the gauges with long records.
var GaugeYears = Table[GaugeYear]{name: "gauge_years", csv: true}

// GaugeYear is one water year of a gauge's record.
type GaugeYear struct {
	Gauge       string                  `col:"gauge" doc:"The gauge's id."`
	Year        int                     `col:"water_year" doc:"Calendar year in which the water year starts."`
	MeanFlowM3S float64                 `col:"mean_flow_m3s" doc:"The year's mean flow, in m³/s."`
	Shares      [flow.Knots - 1]float64 `col:"band_#" doc:"Share of the year's days in band # of the gauge's duration curve, from the wettest."`
}

// Gauges says what a calibration made of each gauge.
var Gauges = Table[GaugeRow]{name: "gauges", csv: true}

// GaugeRow is one row of a calibration's gauges table.
type GaugeRow struct {
	ID     string `col:"site_id" doc:"The gauge's id."`
	Name   string `col:"name" doc:"The gauge's name."`
	Used   bool   `col:"used" doc:"Whether the gauge was fitted and scored."`
	Reason string `col:"reason" doc:"Why it was not."`
	Note   string `col:"note" doc:"What else is amiss with its catchment or record."`
	Source string `col:"source" doc:"Where its flows came from: record, short record or table."`
	Group  string `col:"group" doc:"The gauges that it was held out with."`
	Fold   int    `col:"fold,omitzero" doc:"Its fold, from 1."`

	AreaKM2     float64 `col:"area_km2" doc:"Catchment area, in km²."`
	SAARMM      float64 `col:"saar_mm" doc:"Mean annual rainfall, in mm."`
	Days        int     `col:"days,omitzero" doc:"Days of the record that have a flow."`
	FlaggedDays int     `col:"flagged_days" doc:"Days that carry a quality code. They are used like the rest."`

	Observed [4]float64 `col:"observed_mean_flow_m3s,observed_q50_m3s,observed_q95_m3s,observed_bfi" doc:"As observed."`
	HeldOut  [4]float64 `col:"mean_flow_m3s,q50_m3s,q95_m3s,bfi" doc:"As estimated with the gauge's fold held out."`
	Energy   [3]float64 `col:"energy_mwh,energy_mwh_p90,energy_mwh_p10" doc:"Held-out energy of the standard scheme, on the river scaled to an estimated mean of 1 m³/s."`
	TrueMWh  float64    `col:"simulated_energy_mwh" doc:"The same scheme's energy by daily simulation on the record."`
	CurveMWh float64    `col:"curve_energy_mwh" doc:"Its energy from the record's duration curve."`

	Weight     float64 `col:"weight" doc:"The gauge's least weight in the fit; about 1 for most."`
	Influence  string  `col:"influence" doc:"The likely cause of a weight under a half."`
	Mass       string  `col:"mass_curve_break" doc:"A break in the gauge's cumulative flow that chance is unlikely to explain."`
	DoubleMass string  `col:"double_mass_break" doc:"Such a break against its nearest neighbours."`
}

// The places of the statistics in the Observed and HeldOut fields of a [GaugeRow].
const (
	GaugeMeanFlow = iota
	GaugeQ50
	GaugeQ95
	GaugeBFI
)

// The places in its Energy field.
const (
	GaugeEnergy = iota
	GaugeEnergyP90
	GaugeEnergyP10
)

// GaugeCurves holds the observed duration curves of a calibration's gauges.
var GaugeCurves = Table[GaugeCurvePoint]{name: "gauge_curves", csv: true}

// GaugeCurvePoint is one point of a gauge's observed duration curves.
type GaugeCurvePoint struct {
	ID         string      `col:"site_id" doc:"The gauge's id."`
	Exceedance float64     `col:"exceedance" doc:"Share of the time."`
	Annual     float64     `col:"flow_m3s" doc:"Flow exceeded for that share of the year, in m³/s."`
	Monthly    [12]float64 `col:"month_#_m3s" doc:"Flow exceeded for that share of month #, in m³/s."`
}

// Forms lists the forms of model that a calibration tried.
var Forms = Table[FormScore]{name: "forms", csv: true}

// FormScore is the score of one form of model.
type FormScore struct {
	Variant string  `col:"variant" doc:"The set of layers."`
	Form    string  `col:"form" doc:"The form of model."`
	Score   float64 `col:"score" doc:"Geometric mean error of runoff and Q95 with each group held out, in standard deviations."`
	Chosen  bool    `col:"chosen" doc:"Whether the model takes this form."`
}
