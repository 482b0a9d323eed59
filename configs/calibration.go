package configs

// Calibration holds the settings of headrace calibrate.
type Calibration struct {
	Name    string `yaml:"name" doc:"Name of the fitted model; the survey's title if unset."`
	Folds   int    `yaml:"folds" doc:"Number of cross-validation folds." range:"2,50"`
	GroupBy string `yaml:"group_by" doc:"Which gauges are held out together, unless the table has a group column: those with the same site_id / 1000, those of one river basin, or none." enum:"hydrometric_area,basin,gauge"`

	Country    string  `yaml:"country" doc:"The country whose built schemes are fitted, as their table writes it; the one with most if unset."`
	PipedHeadM float64 `yaml:"piped_head_m" doc:"Gross head, in m, of a piped project that states none, where too few others state theirs." range:"5,2000"`
	WeirHeadM  float64 `yaml:"weir_head_m" doc:"Gross head, in m, of a project at a weir that states none." range:"2,10"`
}
