package configs

import "errors"

// Uncertainty holds the settings of the Monte Carlo draws.
type Uncertainty struct {
	Draws int `yaml:"draws" doc:"Number of draws; 0 turns uncertainty off." range:"0,20000"`
	Seed  int `yaml:"seed" doc:"Random seed of the draws." range:"0,"`

	FlowCommonShare float64 `yaml:"flow_common_share" doc:"Share of the variance of flow error that every site has in common." range:"0,1"`
	FlowNearShare   float64 `yaml:"flow_near_share" doc:"Share of that variance that only neighbours have in common." range:"0,1"`
	FlowRangeKM     float64 `yaml:"flow_range_km" doc:"Distance between catchments, in km, at which the neighbours' share has fallen to a quarter." range:"1,2000"`

	CostP90Factor   float64 `yaml:"cost_p90_factor" doc:"Factor on capital cost that is exceeded with 90% chance." range:"(0,1"`
	CostP10Factor   float64 `yaml:"cost_p10_factor" doc:"Factor on capital cost that is exceeded with 10% chance." range:"1,10"`
	CostCommonShare float64 `yaml:"cost_common_share" doc:"Share of the variance of cost error that every site has in common." range:"0,1"`
}

// Validate checks the rules that span several settings.
func (u Uncertainty) Validate() error {
	if u.Draws > 0 && u.Draws < 50 {
		return errors.New("draws: at least 50 are needed for a P90; or set 0 for none")
	}
	if u.FlowCommonShare+u.FlowNearShare > 1 {
		return errors.New("flow_near_share: it and flow_common_share must not add up to more than 1")
	}
	return nil
}
