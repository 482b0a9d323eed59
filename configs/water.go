package configs

import (
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
)

// Water holds the settings that turn a catchment into usable flows.
type Water struct {
	Hydrology    regional.Settings `yaml:"hydrology" doc:"How the flows of each site are estimated."`
	ReservedFlow flow.Reserve      `yaml:"reserved_flow" doc:"The flow that must stay in the river, and limits on the take."`
}

// WaterInputs names the gauges and other observations that flows are drawn from.
type WaterInputs struct{}
