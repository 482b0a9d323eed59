package configs

import (
	"errors"
	"fmt"
)

// Discovery holds the settings of the terrain model and of the search for schemes.
type Discovery struct {
	Discover bool    `yaml:"discover" doc:"Search the terrain model for schemes."`
	Terrain  Terrain `yaml:"terrain" doc:"How the terrain model is read, and how sites are placed on it."`
	Search   Search  `yaml:"discovery" doc:"How the search lays out schemes, and how the constraint layers apply to them."`
}

// Terrain holds the settings of flow routing and snapping.
type Terrain struct {
	RiverKM2          float64 `yaml:"river_km2" doc:"Catchment area, in km², from which a cell counts as a river." range:"(0,"`
	SeaLevelM         float64 `yaml:"sea_level_m" doc:"Ground at or below this height, in m, is sea if it is connected to the edge of the terrain model." range:"-500,9000"`
	MaxHeightM        float64 `yaml:"max_height_m" doc:"A tile with ground above this height, in m, is refused, as it is probably in feet." range:"(0,9000"`
	MaxVoidKM2        float64 `yaml:"max_void_km2" doc:"Largest hole in the terrain model, in km², that is filled from its rim; a larger one is treated as an edge." range:"0,"`
	OverlapToleranceM float64 `yaml:"overlap_tolerance_m" doc:"Largest difference in height, in m, allowed where two tiles overlap." range:"0,"`
	SnapM             float64 `yaml:"snap_m" doc:"Snapping distance: the furthest that a site is moved to reach a river, in m." range:"0,10000"`
	AreaTolerance     float64 `yaml:"area_tolerance" doc:"A traced area that differs from published_area_km2 by more than this share draws a warning, and one out by a factor of two is not used." range:"0,1"`
	RiversOutputKM2   float64 `yaml:"rivers_output_km2" doc:"Smallest catchment, in km², of the rivers written to rivers.parquet." range:"0,"`
}

// Search holds the settings of the search for schemes.
type Search struct {
	MinCatchmentKM2 float64   `yaml:"min_catchment_km2" doc:"Smallest catchment of an intake, in km²." range:"0,"`
	MaxReachM       float64   `yaml:"max_reach_m" doc:"Greatest length of river between an intake and its powerhouse, in m." range:"(0,50000"`
	MinGradient     float64   `yaml:"min_gradient" doc:"Smallest head for each metre of a reach." range:"0,1"`
	MinTerrainHeadM float64   `yaml:"min_head_m" doc:"Smallest head, in m, that the terrain model can be trusted to show; lower sites come from inputs.weirs." range:"(0,"`
	MaxHollowM      float64   `yaml:"max_hollow_m" doc:"Greatest depth, in m, of a closed depression of the terrain model in which a powerhouse may stand." range:"0,"`
	HighTideM       float64   `yaml:"high_tide_m" doc:"No head is counted below this height, in m, above terrain.sea_level_m, as the tide floods it." range:"0,100"`
	MinSpacingM     float64   `yaml:"min_spacing_m" doc:"Smallest length of river, in m, between a powerhouse and the next intake below it." range:"0,50000"`
	WorthMultiples  []float64 `yaml:"worth_multiples" doc:"Energy prices at which the search keeps the best layouts, most important first. Each is the present value of 1 MWh a year, as a multiple of its capital cost at a reference site (1 m³/s, 100 m of head, 1 km of pipe)." range:"(0,1000"`
	Efficiency      float64   `yaml:"technical_efficiency" doc:"Efficiency from gross head to the grid at which the technical potential is counted." range:"(0,1"`
	Outlines        bool      `yaml:"outlines" doc:"Whether the catchment of each discovered site is traced for the GIS files; no figure depends on it."`
	RouteFactor     float64   `yaml:"route_factor" doc:"Length of a new line or road as a multiple of the straight distance." range:"1,10"`
	DemandWithinM   float64   `yaml:"demand_within_m" doc:"A powerhouse further than this, in m, from every demand point is remote." range:"0,"`
	PlantBufferM    float64   `yaml:"plant_buffer_m" doc:"No reach may come within this distance, in m, of an existing plant." range:"0,"`

	PlantLoadFactor float64 `yaml:"plant_load_factor" doc:"Mean output of an existing plant as a share of its capacity, from which its river is inferred; a higher one takes out more river." range:"(0,1"`
	MinDamHeightM   float64 `yaml:"min_dam_height_m" doc:"Smallest abrupt fall from a lake, in m, that is taken for a dam, whose head no new scheme may use; 0 looks for no dams." range:"0,300"`
	PlantsAsOfYear  int     `yaml:"plants_as_of_year" doc:"Only plants commissioned in or before this year count, with those that have no date; 0 counts them all." range:"0,2999"`
}

// Validate refuses a search with nothing to aim at.
func (s Search) Validate() error {
	if n := len(s.WorthMultiples); n == 0 || n > 16 {
		return fmt.Errorf("worth_multiples: has %d values; give from 1 to 16", n)
	}
	return nil
}

// TerrainInputs names the terrain model and the layers that constrain a search.
type TerrainInputs struct {
	DEM        Input     `yaml:"dem" doc:"Terrain model: one grid, or a pattern that matches its tiles."`
	Exclusions []Area    `yaml:"exclusions" doc:"Layers of areas that no reach may enter."`
	Penalties  []Penalty `yaml:"penalties" doc:"Layers of areas in which building costs more."`
	Lakes      Input     `yaml:"lakes" doc:"Polygons of lakes and reservoirs, which no reach may cross."`
	Plants     Input     `yaml:"plants" doc:"Existing hydropower plants: points with a capacity, from which their rivers are inferred, or their depleted reaches as lines."`
	GridLines  Input     `yaml:"grid_lines" doc:"Lines or substations to which a scheme can connect."`
	Roads      Input     `yaml:"roads" doc:"Roads from which a powerhouse can be reached."`
	Demand     Input     `yaml:"demand" doc:"Points or areas where power can be used on site."`
	Weirs      Input     `yaml:"weirs" doc:"Existing weirs, as a table or point layer with site_id and gross_head_m."`
	Regions    Input     `yaml:"regions" doc:"Polygons by which results are totalled, named by a column region or name."`

	LicenceZones Input `yaml:"licence_zones" doc:"Polygons that each have their own rule of reserved flow, named by a column zone or name."`
}

// Area is a layer of features with a margin around them.
type Area struct {
	Input   `yaml:",inline"`
	Name    string  `yaml:"name" doc:"What the areas are, as the reason for a rejection or the designations of a site give it."`
	BufferM float64 `yaml:"buffer_m" doc:"Margin around each feature, in m." range:"0,1e5"`
}

// Validate refuses an entry without a path.
func (a Area) Validate() error {
	if !a.Given() {
		return errors.New("has no path")
	}
	return nil
}

// Penalty is a layer of areas in which building costs more.
type Penalty struct {
	Area       `yaml:",inline"`
	CostFactor float64 `yaml:"cost_factor" doc:"Multiplier of the cost of a scheme whose reach enters the areas; of several, the largest applies." range:"1,100"`
}

// Validate refuses a penalty that does not say how large it is.
func (p Penalty) Validate() error {
	if p.CostFactor == 0 {
		return errors.New("has no cost_factor; give one such as 1.2 for a fifth more")
	}
	return p.Area.Validate()
}
