package tables

// BuiltSchemes has a row for each project of a calibration of costs.
var BuiltSchemes = Table[BuiltScheme]{name: "built_schemes", csv: true}

// BuiltScheme is a real project beside what the cost model makes of it. Money is that of the survey.
type BuiltScheme struct {
	ID      string `col:"site_id" doc:"The project's id."`
	Name    string `col:"name" doc:"Its name."`
	Row     int    `col:"row" doc:"Its row in the table of projects."`
	Country string `col:"country" doc:"Its country."`
	Kind    string `col:"kind" doc:"pipe or weir, or what else the table calls it."`
	Budget  bool   `col:"budget" doc:"Whether its cost was announced before it was finished."`
	Used    bool   `col:"used" doc:"Whether it was fitted and scored."`
	Reason  string `col:"reason" doc:"Why it was not."`
	Assumed string `col:"assumed" doc:"What it does not state, and had to be inferred."`

	CapacityKW    float64 `col:"capacity_kw" doc:"Its capacity, kW."`
	GrossHeadM    float64 `col:"gross_head_m" doc:"The gross head that was costed, m."`
	DesignFlowM3S float64 `col:"design_flow_m3s" doc:"The design flow that was costed, m³/s."`
	PipelineM     float64 `col:"pipeline_m" doc:"The length of pipe that was costed, m."`

	Cost             float64 `col:"cost" doc:"Its cost as published."`
	UncalibratedCost float64 `col:"uncalibrated_cost" doc:"The model's cost with no calibration."`
	HeldOutCost      float64 `col:"held_out_cost" doc:"The final cost that a fit to all the other projects gives it."`
	HeldOutFigure    float64 `col:"held_out_figure" doc:"What that fit expects it to publish: the same, or less for a budget."`
}
