package vector_test

import (
	"fmt"
	"log"

	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/vector"
)

func Example() {
	layer, err := vector.Read("testdata/layers.gpkg", vector.Options{Layer: "catchments"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(layer.CRS)
	for _, f := range layer.Features {
		fmt.Println(f.Properties["site_id"], planar.Area(f.Polygons()), f.Problem != nil)
	}
	// Output:
	// EPSG:27700
	// 027072 960000 false
	// B 510000 false
	// C 0 true
}
