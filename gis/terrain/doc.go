// Package terrain routes water over a terrain model and describes the
// catchment of every river cell.
//
// [NewMosaic] checks that a set of tiles fit together, and [Mosaic.Route] turns
// them into a [Routing]: one flow direction for each cell, and a network of the
// cells that drain enough land to be rivers. A Routing depends on the terrain
// alone. It can be saved, loaded and cut down to whole basins, and other grids
// are summed over it afterwards with [Routing.Accumulate].
//
// Heights are never filled. Water takes the steepest of eight directions
// (O'Callaghan and Mark 1984), and each hollow is drained over a pass by
// reversing the path from the pass to its lowest point, with the passes chosen
// as a minimum spanning tree of the hollows (after Cordonnier, Bovy and Braun
// 2019). Every result is the same for any number of workers.
package terrain
