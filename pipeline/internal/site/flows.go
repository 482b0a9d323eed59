package site

import "github.com/headrace/headrace/hydrology/flow"

// Flows describes the river at a site.
type Flows struct {
	BFI         float64 `col:"bfi" in:"true" min:"0" max:"1" doc:"Base flow index."`
	MeanFlowM3S float64 `col:"mean_flow_m3s" in:"true" above:"0" max:"3e5" doc:"Long-term mean flow, in m³/s."`
	Q95M3S      float64 `col:"q95_m3s" in:"true" min:"0" max:"3e5" doc:"Flow exceeded 95% of the time, in m³/s."`
	Q50M3S      float64 `col:"q50_m3s" doc:"Flow exceeded half of the time, in m³/s."`
	Q10M3S      float64 `col:"q10_m3s" doc:"Flow exceeded 10% of the time, in m³/s."`

	RunoffMM   float64 `col:"runoff_mm" in:"true" min:"0" max:"15000" doc:"Mean of inputs.runoff over the catchment, in mm a year."`
	FlowMethod string  `col:"flow_method" doc:"How the flows were found: given, gauged, jones, budyko, runoff_grid, ramos, or regional- and the variant of the model."`
	Donors     string  `col:"flow_donors" doc:"The gauges that count for most in the correction of the flows, best first."`
	// FlowFactors holds the factor exceeded with 90% chance, then with 10%.
	FlowFactors [2]float64 `col:"flow_factor_p90,flow_factor_p10" doc:"The 80% interval of the factor by which the whole duration curve may be out, as it bears on energy."`
	RecordGauge string     `col:"record_gauge" doc:"The gauge whose record gives the order of wet and dry years."`
	// Centre is the longitude and latitude of the catchment's centroid, or else of the site.
	Centre [2]float64 `col:"_centre_lon,_centre_lat"`

	Curve flow.Curve `col:"_curve,list"`
	// Seasons is nil until the site has flows. The store keeps it.
	Seasons *flow.Seasons
}

// Regime returns the site's annual and monthly duration curves.
func (f *Flows) Regime() flow.Regime { return flow.Regime{Annual: f.Curve, Seasons: f.Seasons} }
