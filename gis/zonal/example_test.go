package zonal_test

import (
	"fmt"
	"log"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/zonal"
)

func ExampleMean() {
	frame := raster.Frame{Cols: 2, Rows: 1, North: 1000, CellWidth: 1000, CellHeight: 1000}
	rainfall := raster.FromValues(frame, crs.CRS{}, []float32{1000, 2000})

	// Three quarters of this triangle lie in the western cell.
	catchment := orb.MultiPolygon{{{{0, 0}, {2000, 0}, {0, 1000}}}}
	stat, err := zonal.Mean(rainfall, catchment)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f mm over %.1f km²\n", stat.Mean, zonal.AreaM2(catchment, rainfall.CRS)/1e6)
	// Output: 1250 mm over 1.0 km²
}
