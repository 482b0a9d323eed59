package plant

// Option is one design for a site, and its yield.
type Option struct {
	Turbine       string  `col:"turbine" doc:"Type of turbine."`
	Units         int     `col:"units" doc:"Number of identical turbines."`
	DesignFlowM3S float64 `col:"design_flow_m3s" doc:"Greatest flow through all the turbines, m³/s."`
	Pipes         int     `col:"pipes" doc:"Number of identical pipes laid side by side; 0 where there is no pipeline."`
	PipeDiameterM float64 `col:"pipe_diameter_m" doc:"Bore of each pipe, m; 0 where there is no pipeline."`
	HeadLossM     float64 `col:"head_loss_m" doc:"Head lost in the waterways at design flow, m."`
	NetHeadM      float64 `col:"net_head_m" doc:"Head on the turbines at design flow, m."`
	CapacityKW    float64 `col:"capacity_kw" doc:"Electrical output at design flow, kW."`
	EnergyMWh     float64 `col:"energy_mwh" doc:"Energy delivered in a mean year, MWh."`

	MonthlyMWh [12]float64 `col:"energy_mwh_month_#" json:"monthly_mwh" doc:"Energy delivered in each month, from 1 for January, MWh."`
	WaterM3    float64     `col:"water_m3" doc:"Water through the turbines in a mean year, m³."`
	FirmKW     float64     `col:"firm_kw" doc:"Output at the flow that is there for design.firm_exceedance of the time, kW."`
	ExcessMWh  float64     `col:"excess_mwh" doc:"Energy that an isolated grid cannot take, MWh a year."`
	Warning    string      `col:"design_warning" doc:"Where the design lies outside the range of a method."`
}

// Warn adds to the option's warning.
func (o *Option) Warn(warning string) { o.Warning = joinWarnings(o.Warning, warning) }

// Choice fixes a design.
type Choice struct {
	Turbine string
	// Units is the number of machines; 0 means one.
	Units         int
	DesignFlowM3S float64
	// PipeDiameterM fixes the bore; 0 sizes it by FrictionShare.
	PipeDiameterM float64
	// Pipes is the number of pipes of that bore; 0 means one.
	Pipes int
	// FrictionShare is the share of the gross head that the pipe may lose to
	// friction; 0 takes the first share of the rules.
	FrictionShare float64
	// HeadLossM, where above 0, replaces the computed loss at design flow.
	HeadLossM float64
}

// Choice returns the choice that gives this option, so that it can be
// evaluated on other flows.
func (o *Option) Choice() Choice {
	return Choice{
		Turbine:       o.Turbine,
		Units:         o.Units,
		DesignFlowM3S: o.DesignFlowM3S,
		PipeDiameterM: o.PipeDiameterM,
		Pipes:         o.Pipes,
		HeadLossM:     o.HeadLossM,
	}
}
