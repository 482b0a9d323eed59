package configs

import (
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/plant"
)

// Engineering holds the rules that schemes are designed and costed by.
type Engineering struct {
	Design        plant.Rules   `yaml:"design" doc:"How schemes are designed, and their yield found."`
	AssumedLayout AssumedLayout `yaml:"assumed_layout" doc:"What stands in for a length that a site leaves blank."`
	Costs         cost.Book     `yaml:"costs" doc:"How the capital cost of a scheme is estimated."`
}

// AssumedLayout holds the lengths that a site has where it gives none.
type AssumedLayout struct {
	TransmissionM    float64 `yaml:"transmission_m" doc:"Length of line to the grid, in m." range:"0,1e6"`
	AccessRoadM      float64 `yaml:"access_road_m" doc:"Length of new road, in m." range:"0,1e6"`
	PipelineAboveM   float64 `yaml:"pipeline_above_head_m" doc:"Gross head above which a scheme has a pipeline, in m." range:"0,"`
	PipelinePerHeadM float64 `yaml:"pipeline_per_head_m" doc:"Metres of pipe for each metre of gross head." range:"1,1000"`
}
