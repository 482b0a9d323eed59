package site

// Layout is what the user or the search says about the works at a site.
type Layout struct {
	GrossHeadM     float64 `col:"gross_head_m" in:"(0,2500" doc:"Fall from intake to tailrace, in m."`
	PipelineM      float64 `col:"pipeline_m" in:"0,1e5" doc:"Length of pressure pipe, in m."`
	LeatM          float64 `col:"leat_m" in:"0,1e5" doc:"Length of open channel, in m."`
	TransmissionM  float64 `col:"transmission_m" in:"0,1e6" doc:"Length of line to the grid, in m."`
	AccessRoadM    float64 `col:"access_road_m" in:"0,1e6" doc:"Length of new road, in m."`
	ExistingCivils bool    `col:"existing_civils" in:"" doc:"Whether a weir and other civil works can be used again."`
	OnSiteDemand   bool    `col:"on_site_demand" in:"" doc:"Whether the power can be used at the site, so that it is not remote."`
	MaxFlowM3S     float64 `col:"max_flow_m3s" in:"(0,3e5" doc:"Greatest flow that the existing works can pass, in m³/s."`
	DesignFlowM3S  float64 `col:"design_flow_m3s" in:"(0,3e5" doc:"Design flow that the user fixed, in m³/s."`
	Turbine        string  `col:"turbine" in:"" doc:"Turbine type that the user fixed."`
	Units          int     `col:"units,omitzero" in:"1,20" doc:"Number of units that the user fixed."`
}

// Option is one way to build a scheme at a site.
type Option struct {
	CapacityKW  float64 `col:"capacity_kw"`
	EnergyMWh   float64 `col:"energy_mwh"`
	CapitalCost float64 `col:"capital_cost"`
}
