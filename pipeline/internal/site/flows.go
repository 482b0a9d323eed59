package site

import "github.com/headrace/headrace/hydrology/flow"

// Flows describes the river at a site.
type Flows struct {
	BFI         float64 `col:"bfi" in:"0,1" doc:"Base flow index."`
	MeanFlowM3S float64 `col:"mean_flow_m3s" in:"(0,3e5" doc:"Long-term mean flow, in m³/s."`
	Q95M3S      float64 `col:"q95_m3s" in:"0,3e5" doc:"Flow exceeded 95% of the time, in m³/s."`
	Q50M3S      float64 `col:"q50_m3s" doc:"Flow exceeded half of the time, in m³/s."`
	Q10M3S      float64 `col:"q10_m3s" doc:"Flow exceeded 10% of the time, in m³/s."`

	Curve flow.Curve `col:"_curve,list"`
	// Seasons is nil until the site has flows. The store keeps it.
	Seasons *flow.Seasons
}

// Regime returns the site's annual and monthly duration curves.
func (f *Flows) Regime() flow.Regime { return flow.Regime{Annual: f.Curve, Seasons: f.Seasons} }
