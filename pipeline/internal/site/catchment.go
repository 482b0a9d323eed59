package site

// Catchment holds the area-weighted statistics of a site's catchment.
type Catchment struct {
	AreaKM2     float64    `col:"area_km2" in:"true" above:"0" max:"1e7" doc:"Catchment area, in km²."`
	SAARMM      float64    `col:"saar_mm" in:"true" above:"0" max:"15000" doc:"Mean annual rainfall over the catchment, in mm."`
	PETMM       float64    `col:"pet_mm" in:"true" min:"0" max:"4000" doc:"Mean annual potential evaporation over the catchment, in mm."`
	Soil        [5]float64 `col:"soil_#" in:"true" min:"0" max:"1" doc:"Share of the catchment's mapped soil in WRAP class #."`
	ChalkShare  float64    `col:"chalk_share" in:"true" min:"0" max:"1" doc:"Share of the catchment on chalk."`
	ClayShare   float64    `col:"clay_share" in:"true" min:"0" max:"1" doc:"Share of the catchment on impermeable clay or carboniferous limestone."`
	GravelShare float64    `col:"gravel_share" in:"true" min:"0" max:"1" doc:"Share of the catchment on glacial sand and gravel."`
	DataShare   float64    `col:"data_share" doc:"Share of the catchment that had data, on the grid with least."`
}
