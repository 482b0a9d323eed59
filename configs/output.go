package configs

// Output chooses among the files of a run folder.
type Output struct {
	MonthlyCurvesMaxSites int `yaml:"monthly_curves_max_sites" range:"0," doc:"Largest survey, in sites, whose fdc.parquet holds monthly curves as well as annual ones."`

	GISOutput `yaml:",inline"`
}

// Gates are the checks that keep a bad refresh from replacing a good result.
// An absent gate is open.
type Gates struct {
	MaxFailedShare    *float64 `yaml:"max_failed_share" range:"0,1" doc:"Largest share of the sites that may fail, and of the river that a search may lack data for."`
	MaxCapacityChange *float64 `yaml:"max_capacity_change" range:"0,1" doc:"Largest change in any scenario's total capacity since the result being replaced, as a share of that result."`
}
