package site

import (
	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// Location is where a site is, and what drains to it.
type Location struct {
	Easting          float64 `col:"easting" in:"true" doc:"Easting of the intake in the survey's CRS; longitude where that is geographic."`
	Northing         float64 `col:"northing" in:"true" doc:"Northing of the intake in the survey's CRS; latitude where that is geographic."`
	PublishedAreaKM2 float64 `col:"published_area_km2" in:"true" above:"0" doc:"Catchment area from another source, in km², which guides snapping."`

	// Polygon is the catchment, in PolygonCRS; nil where there is none.
	Polygon    orb.MultiPolygon
	PolygonCRS crs.CRS
	// PolygonFault says why a site that the catchments should cover has no polygon.
	PolygonFault string
	// Outline is the catchment as WKB in the survey's CRS, where the GIS outputs need it.
	Outline []byte `col:"_outline"`
}
