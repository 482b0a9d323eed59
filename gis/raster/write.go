package raster

import (
	"fmt"
	"os"

	"github.com/headrace/headrace/gis/raster/internal/source"
	"github.com/headrace/headrace/gis/raster/internal/tiff"
)

// WriteGeoTIFF writes g as a tiled, compressed float32 GeoTIFF with NaN for
// nodata. The CRS must have an EPSG code or be unknown.
func WriteGeoTIFF(path string, g *Grid) error {
	const side = tiff.TileSide
	b, err := tiff.Encode(&source.Image{
		Cols:      g.Cols,
		Rows:      g.Rows,
		CRS:       g.CRS,
		Bands:     []source.Band{{Units: g.Units}},
		Transform: &[6]float64{g.West, g.CellWidth, 0, g.North, 0, -g.CellHeight},
		Read: func(_, across, down int, dst []float32) error {
			return g.ReadWindow(Window{Col: across * side, Row: down * side, Cols: side, Rows: side}, dst)
		},
	})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, b, 0o666)
}
