package configs

// Calibration holds the settings of cross-validation.
type Calibration struct {
	Name    string `yaml:"name" doc:"Name of the fitted model; the survey's title if unset."`
	Folds   int    `yaml:"folds" doc:"Number of cross-validation folds." range:"2,50"`
	GroupBy string `yaml:"group_by" doc:"Which gauges are held out together, unless the table has a group column: those with the same site_id / 1000, those of one river basin, or none." enum:"hydrometric_area,basin,gauge"`
}
