// Package zonal computes statistics of a grid over a polygon, weighting each
// cell by the exact area of it that the polygon covers.
//
// A polygon is in the grid's CRS. Its rings may wind either way and need not
// repeat their first point; the first ring of each part is its outline and the
// others are holes. Parts must not overlap one another.
package zonal
