package site

// Terrain is what the terrain model says about a traced or discovered site.
type Terrain struct{}
