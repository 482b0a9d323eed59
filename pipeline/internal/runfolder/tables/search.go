package tables

// Funnel holds a search's potential as surveys publish it, in all and by region.
var Funnel = Table[FunnelRow]{name: "funnel", csv: true}

// The stages of the funnel, widest first. No price changes the first two.
const (
	Gross         = "gross"
	Technical     = "technical"
	Economic      = "economic"
	Unconstrained = "unconstrained"
)

// ExistingDams is a class beside the funnel, which no price changes either.
const ExistingDams = "existing_dams"

// FunnelRow is a potential under a scenario.
type FunnelRow struct {
	Scenario string `col:"scenario" doc:"The scenario of the economic stages: always base."`
	Potential
}

// Potential is one stage of the funnel for some part of a survey.
type Potential struct {
	Region     string  `col:"region" doc:"The region, or blank for the whole survey."`
	Stage      string  `col:"stage" doc:"gross, technical, economic or unconstrained; or existing_dams, the head at dams that no listed plant uses."`
	Schemes    int     `col:"schemes" doc:"Number of schemes; 0 for the gross potential, which is that of the rivers."`
	CapacityKW float64 `col:"capacity_kw" doc:"Total capacity, in kW; for the gross potential, the mean power of the water."`
	EnergyMWh  float64 `col:"energy_mwh" doc:"Total energy, in MWh a year."`
}

// Physical reports whether the potential is one that no price changes.
func (p Potential) Physical() bool {
	return p.Stage == Gross || p.Stage == Technical || p.Stage == ExistingDams
}

// Rivers is the river network of the terrain model.
var Rivers = Table[RiverLink]{name: "rivers", geometry: true}

// MapRivers holds the largest links, for the report's map.
var MapRivers = Table[RiverLink]{name: "map/rivers", geometry: true}

// MapFolder holds the background of the report's map, and MapHeights its coarse terrain model.
const (
	MapFolder  = "map"
	MapHeights = MapFolder + "/terrain.tif"
)

// RiverLink is a row of the rivers table.
type RiverLink struct {
	ID       int32   `col:"link_id" doc:"Number of this stretch of river between confluences."`
	Down     int32   `col:"down_id,omitzero" doc:"The link that it flows into; blank at a mouth."`
	AreaKM2  float64 `col:"area_km2" doc:"Catchment area at its lower end, in km²."`
	LengthM  float64 `col:"length_m" doc:"Its length, in m."`
	TopM     float64 `col:"top_height_m" doc:"Height of its upper end, in m."`
	FootM    float64 `col:"foot_height_m" doc:"Height of its lower end, in m."`
	Geometry []byte  `col:"geometry" doc:"Its line, drawn downstream."`
}
