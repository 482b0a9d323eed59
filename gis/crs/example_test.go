package crs_test

import (
	"fmt"
	"log"

	"github.com/headrace/headrace/gis/crs"
)

func Example() {
	intake, grid, err := crs.ParseGridReference("SH 652 513")
	if err != nil {
		log.Fatal(err)
	}
	t, err := crs.NewTransform(grid, crs.WGS84())
	if err != nil {
		log.Fatal(err)
	}
	p, err := t.Point(intake)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f in %s\n%.4f by %s\n", intake, grid, p, t.Shift())
	// Output:
	// [265200 351300] in EPSG:27700
	// [-4.0121 53.0419] by OSGB36 to WGS 84 (6), good to 2 m
}
