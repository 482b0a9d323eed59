package cost

// Works is what a scheme must build besides its machines.
type Works struct {
	// MeanFlowM3S is that of the river, and sizes a new weir; 0 means that no
	// weir is built.
	MeanFlowM3S float64
	// PipelineM is all the pipe, and LowPressureM the part of it that runs
	// nearly level to a header tank.
	PipelineM, LowPressureM float64
	LeatM                   float64
	// LeatLining is "unlined", "geotextile" or "concrete"; "" takes the book's.
	LeatLining                 string
	TransmissionM, AccessRoadM float64
	// ExistingCivils says that a weir and an intake structure can be reused.
	ExistingCivils bool
	// OnSiteDemand lets a small scheme run isolated from the grid.
	OnSiteDemand bool

	// PenaltyFactor multiplies the cost of the works; 0 means 1.
	PenaltyFactor float64
	// Earthworks are known quantities of additional work, or nil.
	Earthworks *Earthworks
	// Quotes replace the estimates of their components.
	Quotes []Item
}

// Earthworks are the quantities of Jones (1988, §4.2.15).
type Earthworks struct {
	DesiltingM3      float64 `yaml:"desilting_m3" doc:"Silt to remove, m³." range:"0,"`
	RockM3           float64 `yaml:"rock_m3" doc:"Rock to excavate, m³." range:"0,"`
	SoftM3           float64 `yaml:"soft_m3" doc:"Soft ground to excavate, m³." range:"0,"`
	ClearanceM2      float64 `yaml:"clearance_m2" doc:"Ground to clear, m²." range:"0,"`
	BankHeightM      float64 `yaml:"bank_height_m" doc:"Height of the bank to protect, m." range:"0,"`
	SheetPilingM     float64 `yaml:"sheet_piling_m" doc:"Length of sheet piling, m." range:"0,"`
	GabionsM         float64 `yaml:"gabions_m" doc:"Length of gabions, m." range:"0,"`
	GeotextileM      float64 `yaml:"geotextile_m" doc:"Length of geotextile, m." range:"0,"`
	GeotextileWidthM float64 `yaml:"geotextile_width_m" doc:"Width of geotextile, m." range:"0,"`
}
