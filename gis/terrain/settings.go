package terrain

// Settings say how a terrain model is to be read.
type Settings struct {
	RiverKM2          float64 `yaml:"river_km2" doc:"Catchment area, in km², from which a cell counts as a river." range:"(0,"`
	SeaLevelM         float64 `yaml:"sea_level_m" doc:"Ground at or below this height, in m, is sea if it is connected to the edge of the terrain model." range:"-500,9000"`
	MaxHeightM        float64 `yaml:"max_height_m" doc:"A tile with ground above this height, in m, is refused, as it is probably in feet." range:"(0,9000"`
	MaxVoidKM2        float64 `yaml:"max_void_km2" doc:"Largest hole in the terrain model, in km², that is filled from its rim; a larger one is treated as an edge." range:"0,"`
	OverlapToleranceM float64 `yaml:"overlap_tolerance_m" doc:"Largest difference in height, in m, allowed where two tiles overlap." range:"0,"`
}

// Limits bound the resources that a call may use.
type Limits struct {
	// Workers is the number of goroutines; 0 means one for each processor.
	Workers int
	// MemoryBytes is the most memory that routing may need; 0 means no limit.
	MemoryBytes int64
}
