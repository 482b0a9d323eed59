package configs

import (
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/regional"
)

// Water holds the settings that turn a catchment into usable flows.
type Water struct {
	Hydrology    regional.Settings `yaml:"hydrology" doc:"How the flows of each site are estimated."`
	Evaporation  Evaporation       `yaml:"derived_evaporation" doc:"How evaporation is derived from climate grids where inputs.evaporation is not given."`
	ReservedFlow flow.Reserve      `yaml:"reserved_flow" doc:"The flow that must stay in the river, and limits on abstraction."`
	Climate      flow.Climate      `yaml:"climate" doc:"Changes to the flows under a future climate."`
	Simulation   gauge.Simulation  `yaml:"simulation" doc:"Day-by-day simulation on a gauge's record."`
	Calibration  Calibration       `yaml:"calibration" doc:"How headrace calibrate validates a model."`
	Uncertainty  Uncertainty       `yaml:"uncertainty" doc:"The Monte Carlo simulation behind P90, P50, P10 and the uncertainty band of the capacity curve."`
}

// WaterInputs names the gauges and other observations that flows are drawn from.
type WaterInputs struct {
	Gauges          Input `yaml:"gauges" doc:"Table of river gauges, which correct the sites near them."`
	GaugeCatchments Input `yaml:"gauge_catchments" doc:"Catchment polygons of the gauges, where there is no dem to trace them on."`
	Flows           Input `yaml:"flows" doc:"Folder of the gauges' daily records, each with its site_id in its name or inside it."`
	Runoff          Input `yaml:"runoff" doc:"Grid of mean runoff, in mm a year unless it states other units, for method runoff_grid."`
	RainGauges      Input `yaml:"rain_gauges" doc:"Table of rain gauges with rainfall_mm a year, weighted by Thiessen polygons in place of a rainfall grid."`

	Temperature    Input `yaml:"temperature" doc:"Grid of mean air temperature, annual or monthly, from which evaporation is derived."`
	MinTemperature Input `yaml:"min_temperature" doc:"Grid of mean daily minimum temperature."`
	MaxTemperature Input `yaml:"max_temperature" doc:"Grid of mean daily maximum temperature."`
	Wind           Input `yaml:"wind" doc:"Grid of mean wind speed, in m/s unless it states other units."`
	VapourPressure Input `yaml:"vapour_pressure" doc:"Grid of mean vapour pressure, in kPa unless it states other units."`
	Humidity       Input `yaml:"humidity" doc:"Grid of mean relative humidity, where there is no vapour pressure."`
	Radiation      Input `yaml:"radiation" doc:"Grid of incoming short-wave radiation, in MJ/m² a day unless it states other units."`
	Sunshine       Input `yaml:"sunshine" doc:"Grid of bright sunshine, in hours a day, a month or a year, where there is no radiation."`
}

// Evaporation holds the settings for deriving evaporation from climate grids.
type Evaporation struct {
	Factor      float64 `yaml:"factor" doc:"Multiplier on the derived evaporation." range:"0.3,3"`
	WindHeightM float64 `yaml:"wind_height_m" doc:"Height of the wind speeds above the ground, in m." range:"0.5,100"`
	HeightM     float64 `yaml:"height_m" doc:"Typical height of the ground, in m, which sets the air pressure." range:"-450,6000"`
}
