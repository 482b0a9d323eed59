// Package vector reads points, lines and polygons from GeoJSON, Shapefiles,
// GeoPackages, WKB and WKT, and writes GeoPackages and GeoJSON.
//
// Every polygon that it returns is sound: rings are closed, shells run
// anticlockwise and holes clockwise, and no ground is covered twice. A geometry
// that cannot be made so without a guess is reported, and fails alone.
package vector
