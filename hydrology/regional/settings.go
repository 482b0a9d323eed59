package regional

import (
	"errors"
	"fmt"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
)

// Settings choose how flows are estimated.
type Settings struct {
	Method string `yaml:"method" doc:"How flows are estimated: a fitted regional model, the method of Jones (1988), a Budyko water balance, inputs.runoff, or the regression of Ramos (2000)." enum:"regional,jones,budyko,runoff_grid,ramos"`
	Model  string `yaml:"model" path:"true" doc:"A model.json from headrace calibrate. It is used whatever the method; without it, regional is the built-in model of Great Britain."`

	NorthernIreland bool       `yaml:"northern_ireland" doc:"Use Jones's method, with Q95 from the share of sand and gravel in inputs.geology."`
	Jones           flow.Jones `yaml:"jones" doc:"Coefficients of the method of Jones (1988)."`
	BudykoOmega     float64    `yaml:"budyko_omega" doc:"Shape of Fu's Budyko curve; more gives less runoff." range:"(1,10"`
	Ramos           *Ramos     `yaml:"ramos" doc:"The regression of runoff on rainfall for method ramos."`
	Curve           Curve      `yaml:"curve" doc:"The regional duration curve of methods budyko, runoff_grid and ramos."`

	Records gauge.Lengths `yaml:"records" doc:"How long a gauge's record must be."`
	Donors  Donors        `yaml:"donors" doc:"How inputs.gauges correct each site."`
	Errors  Errors        `yaml:"errors" doc:"Flow errors where no fitted model states its own."`
}

// Ramos is the regression H = alpha P^power - beta of annual runoff on annual
// rainfall, both in mm (Ramos 2000, equations 4.3 and 4.4).
type Ramos struct {
	Alpha      float64   `yaml:"alpha" doc:"Factor on rainfall, or on its square." range:"(0,1"`
	BetaMM     float64   `yaml:"beta_mm" doc:"Loss, in mm a year." range:"0,"`
	Parabolic  bool      `yaml:"parabolic" doc:"Use the square of rainfall."`
	RainfallMM []float64 `yaml:"rainfall_range_mm" doc:"Least and greatest rainfall that the regression was fitted on, in mm a year; sites outside are flagged." range:"0,"`
}

// Curve is a region's duration curve in proportion to the mean flow.
type Curve struct {
	Q95Ratio     float64   `yaml:"q95_ratio" doc:"Q95 over the mean flow, at a site with no BFI or soil." range:"0,1"`
	Q50Ratio     *float64  `yaml:"q50_ratio" doc:"Median over the mean flow; if unset, the usual one for the Q95." range:"(0,1.2"`
	MonthlyFlows []float64 `yaml:"monthly_flows" doc:"Twelve mean flows from January, in any unit. If unset, the months follow monthly rainfall, or else are alike." range:"(0,"`
	CarryOver    float64   `yaml:"carry_over" doc:"Where months follow rainfall: share of a month's flow that is water from earlier months." range:"0,0.95"`
}

// Donors say how far a gauge's departure from the estimate carries to other sites.
type Donors struct {
	RangeKM          float64 `yaml:"range_km" doc:"Distance between centroids, in km, at which a gauge on another river ceases to count." range:"(0,"`
	NestedShare      float64 `yaml:"nested_share" doc:"Share of a departure's variance that is common only to catchments on the same river." range:"0,1"`
	ModelNestedShare float64 `yaml:"model_nested_share" doc:"The same under a fitted model, which has already taken up most of what neighbours share." range:"0,1"`
	OwnShare         float64 `yaml:"own_share" doc:"Variance of a long record's own error, as a share of that of the departures." range:"0.001,"`
	AreaMisfit       float64 `yaml:"area_tolerance" doc:"Greatest share by which a gauge's traced area may differ from the published one for its traced catchment to be used." range:"0,1"`
}

// Errors are half-widths of the 80% interval of [FlowError].
type Errors struct {
	Jones   float64 `yaml:"jones" doc:"Half-width of the 80% interval of the log flow error, for Jones's method." range:"0,2"`
	Generic float64 `yaml:"generic" doc:"The same for methods budyko, runoff_grid and ramos." range:"0,2"`
	Given   float64 `yaml:"given" doc:"The same for a site that gives its own mean flow." range:"0,2"`
	Gauged  float64 `yaml:"gauged" doc:"The same for a site at a gauge with a long record." range:"0,2"`
	Outside float64 `yaml:"outside_factor" doc:"Factor on the error of a site outside a model's fitted range." range:"1,5"`
}

// Validate checks the rules that span several settings.
func (s Settings) Validate() error {
	r := s.Ramos
	c := s.Curve
	switch {
	case s.Method == "ramos" && (r == nil || r.Alpha == 0):
		return errors.New("method: ramos needs its regression, such as ramos: {alpha: 0.85, beta_mm: 350}")
	case r != nil && len(r.RainfallMM) > 0 && (len(r.RainfallMM) != 2 || r.RainfallMM[0] >= r.RainfallMM[1]):
		return errors.New("ramos: rainfall_range_mm must hold two values, the least first")
	case len(c.MonthlyFlows) != 0 && len(c.MonthlyFlows) != 12:
		return fmt.Errorf("curve: monthly_flows has %d values; give twelve, from January to December", len(c.MonthlyFlows))
	case c.Q50Ratio != nil && *c.Q50Ratio < c.Q95Ratio:
		return errors.New("curve: q50_ratio is below q95_ratio, but Q95 is the low flow")
	case s.Records.ShortYears > s.Records.LongYears:
		return errors.New("records: short_years must not be more than long_years")
	case s.NorthernIreland && s.Model != "":
		return errors.New("northern_ireland: it belongs to Jones's method, and cannot be used with a model; remove one")
	}
	return nil
}

// InUse returns the method that the settings come to.
func (s *Settings) InUse() string {
	switch {
	case s.Model != "":
		return "regional"
	case s.NorthernIreland:
		return "jones"
	}
	return s.Method
}
