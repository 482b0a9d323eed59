package configs

// Discovery holds the settings of the terrain model and of the search for schemes.
type Discovery struct {
	Discover bool `yaml:"discover" doc:"Search the terrain model for schemes."`
}

// TerrainInputs names the terrain model and the layers that constrain a search.
type TerrainInputs struct {
	DEM Input `yaml:"dem" doc:"Terrain model: one grid, or a pattern that matches its tiles."`
}
