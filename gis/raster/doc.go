// Package raster reads grids by window: GeoTIFF, ESRI ASCII, NetCDF, SRTM and
// VRT, singly or as tiles, plain or zipped.
//
// Whatever the file's layout, a [Grid] is north-up and holds float32 values
// with scale, offset and units applied, and NaN wherever there is no data.
// A time axis is reduced to the mean year or to a mean calendar month.
package raster
