package runfolder

// Summary is the headline of a result.
type Summary struct {
	Sites    int `json:"sites"`
	OK       int `json:"ok"`
	Rejected int `json:"rejected"`
	Failed   int `json:"failed"`
	// Warned counts the sites that are ok but carry a warning, of which FirstWarning is the first.
	Warned       int    `json:"warned"`
	FirstWarning string `json:"first_warning,omitempty"`
	// RiverKM is the river that a search considered, and UnsearchedKM the part that lacked data.
	RiverKM      float64    `json:"river_km,omitempty"`
	UnsearchedKM float64    `json:"unsearched_km,omitempty"`
	Reasons      []Reason   `json:"reasons"` // commonest first
	Scenarios    []Scenario `json:"scenarios"`
	// Caveats must stand beside any total that is quoted.
	Caveats []string `json:"caveats,omitempty"`
}

// Reason counts the sites that were rejected, or failed, for one reason.
type Reason struct {
	Status string `json:"status"`
	Reason string `json:"reason"`
	Sites  int    `json:"sites"`
}

// Scenario totals the schemes of one scenario.
type Scenario struct {
	Name string `json:"name"`
	Total
	Hurdles []Hurdle `json:"hurdles"`
}

// Hurdle totals the schemes whose IRR is at least Rate.
type Hurdle struct {
	Rate float64 `json:"rate"`
	Total
}

// Total adds up a set of schemes.
type Total struct {
	Schemes     int     `json:"schemes"`
	CapacityMW  float64 `json:"capacity_mw"`
	EnergyGWh   float64 `json:"energy_gwh"`
	CapitalCost float64 `json:"capital_cost"`
}
