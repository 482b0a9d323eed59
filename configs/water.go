package configs

// Water holds the settings that turn a catchment into usable flows.
type Water struct{}

// WaterInputs names the gauges and other observations that flows are drawn from.
type WaterInputs struct{}
