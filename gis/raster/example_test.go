package raster_test

import (
	"fmt"
	"log"

	"github.com/headrace/headrace/gis/raster"
)

// The file holds twelve months of rainfall in kg m-2 s-1.
func ExampleOpen() {
	g, err := raster.Open("testdata/monthly/stamped-at-end.nc", raster.Options{Quantity: raster.WaterDepth})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	values := make([]float32, 4)
	if err := g.ReadWindow(raster.Window{Cols: 4, Rows: 1}, values); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d by %d cells in %s: %.0f %s\n", g.Cols, g.Rows, g.CRS, values, g.Units)
	// Output: 3 by 2 cells in EPSG:27700: [780 792 804 NaN] mm/year
}
