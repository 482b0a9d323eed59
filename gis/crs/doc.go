// Package crs identifies coordinate reference systems and transforms between them.
//
// A system can be read from an EPSG code, WKT 1 or 2, an Esri .prj file,
// PROJJSON, a PROJ string, a CF grid mapping or GeoTIFF keys. Whatever axis
// order the definition gives, a point is always easting then northing, or
// longitude then latitude, as GIS files store it. Heights are ignored.
//
// Parameters and datum shifts are taken from the EPSG Geodetic Parameter
// Dataset, © IOGP, by way of PROJ's database.
package crs
