package terrain

// Settings say how a terrain model is to be read.
type Settings struct {
	// RiverKM2 is the catchment area from which a cell counts as a river.
	RiverKM2 float64
	// Ground at or below SeaLevelM is sea if it is connected to the model's edge.
	SeaLevelM float64
	// A tile with ground above MaxHeightM is refused, as it is probably in feet.
	MaxHeightM float64
	// A hole of up to MaxVoidKM2 is filled from its rim. A larger one is an edge.
	MaxVoidKM2 float64
	// Tiles that overlap may differ in height by OverlapToleranceM.
	OverlapToleranceM float64
}

// Limits bound the resources that a call may use.
type Limits struct {
	// Workers is the number of goroutines; 0 means one for each processor.
	Workers int
	// MemoryBytes is the most memory that routing may need; 0 means no limit.
	MemoryBytes int64
}
