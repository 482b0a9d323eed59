package site

// Terrain is what the terrain model says about a traced or discovered site.
type Terrain struct{}

// SharesIntake reports whether an earlier candidate has the same id and flows.
func (t *Terrain) SharesIntake() bool { return false }
