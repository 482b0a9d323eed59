package configs

// GISOutput chooses the files written for GIS programs and spreadsheets.
type GISOutput struct{}
