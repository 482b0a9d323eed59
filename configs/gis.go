package configs

// GISOutput chooses the files written for GIS programs and spreadsheets.
type GISOutput struct {
	Exports       []string `yaml:"exports" enum:"geoparquet,geopackage,geojson,xlsx" doc:"Formats in which the results are also written, for GIS programs and spreadsheets."`
	ExportMaxRows int      `yaml:"export_max_rows" range:"1," doc:"Most rows in an exported layer or sheet; the scenarios share them, and each keeps its best schemes."`
}
