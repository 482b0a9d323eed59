package site

import (
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
)

// Layout is what the user or the search says about the works at a site.
type Layout struct {
	GrossHeadM     float64 `col:"gross_head_m" in:"true" above:"0" max:"2500" doc:"Fall from intake to tailrace, in m."`
	PipelineM      float64 `col:"pipeline_m" in:"true" min:"0" max:"1e5" doc:"Length of pipe, in m."`
	LeatM          float64 `col:"leat_m" in:"true" min:"0" max:"1e5" doc:"Length of open channel, in m; none where blank."`
	TransmissionM  float64 `col:"transmission_m" in:"true" min:"0" max:"1e6" doc:"Length of line to the grid, in m."`
	AccessRoadM    float64 `col:"access_road_m" in:"true" min:"0" max:"1e6" doc:"Length of new road, in m."`
	ExistingCivils bool    `col:"existing_civils" in:"true" doc:"Whether a weir and other civil works can be used again."`
	OnSiteDemand   bool    `col:"on_site_demand" in:"true" doc:"Whether the power can be used at the site, so that it is not remote."`
	MaxFlowM3S     float64 `col:"max_flow_m3s" in:"true" above:"0" max:"3e5" doc:"Greatest flow that the existing works can pass, in m³/s."`
	DesignFlowM3S  float64 `col:"design_flow_m3s" in:"true" above:"0" max:"3e5" doc:"Design flow that the user fixed, in m³/s."`
	Turbine        string  `col:"turbine" in:"true" doc:"Turbine type that the user fixed."`
	Units          int     `col:"units,omitzero" in:"true" min:"1" max:"20" doc:"Number of units that the user fixed."`

	PipeDiameterM float64 `col:"pipe_diameter_m" in:"true" above:"0" max:"12" doc:"Bore of the pipe that the user fixed, in m."`
	HeadLossM     float64 `col:"head_loss_m" in:"true" above:"0" max:"800" doc:"Head lost at design flow that the user fixed, in m."`
	LowPressureM  float64 `col:"low_pressure_m" in:"true" min:"0" max:"1e5" doc:"Part of pipeline_m that runs nearly level to a header tank, in m."`
	LeatLining    string  `col:"leat_lining" in:"true" doc:"unlined, geotextile or concrete."`
	AltitudeM     float64 `col:"altitude_m" in:"true" min:"-450" max:"6000" doc:"Height of the powerhouse above the sea, in m, for the setting against cavitation."`
	TailwaterM    float64 `col:"tailwater_m" in:"true" min:"0" max:"100" doc:"Head lost to the rise of the tailwater in the greatest flood, in m."`
	PeakLoadKW    float64 `col:"peak_load_kw" in:"true" above:"0" max:"1e7" doc:"Peak demand of the isolated grid that the scheme serves, in kW."`
	FlowSchedule  string  `col:"flow_schedule" in:"true" doc:"Flow of a canal, main or dam release in m³/s: one value, or twelve from January, with spaces between. All of it may be used."`
	HeadCurve     string  `col:"head_curve" in:"true" doc:"Gross head against flow, as pairs of m³/s and m by rising flow, such as 17.7=2.58 31.9=2.05."`
	CostFactor    float64 `col:"cost_factor" in:"true" above:"0" max:"100" doc:"Multiplier of the cost of the works at this site."`
	Quotes        string  `col:"quotes" in:"true" doc:"Prices that replace the estimates of components, such as turbo_generator=180000 pipeline=95000."`

	// Particulars is nil but in the appraisal of a site file. It is not stored.
	Particulars *Particulars
}

// Particulars are what a site file gives as values, and a table as text or not at all.
type Particulars struct {
	Schedule   []plant.Period
	HeadCurve  [][2]float64 // flow in m³/s, and gross head in m
	Quotes     []cost.Item
	Earthworks *cost.Earthworks
	SpeedRPM   float64
}
