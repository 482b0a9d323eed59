package terrain_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/terrain"
)

// Route a valley that falls to the south, and trace the catchment of a point.
func Example() {
	grid, err := crs.FromEPSG(27700)
	if err != nil {
		log.Fatal(err)
	}
	frame := raster.Frame{Cols: 41, Rows: 80, West: 300_000, North: 304_000, CellWidth: 50, CellHeight: 50}
	heights := make([]float32, 41*80)
	for i := range heights {
		heights[i] = float32(200 - float64(i/41) + 4*math.Abs(float64(i%41-20)))
	}
	mosaic, err := terrain.NewMosaic([]terrain.Tile{{Name: "valley", Open: func() (*raster.Grid, error) {
		return raster.FromValues(frame, grid, heights), nil
	}}})
	if err != nil {
		log.Fatal(err)
	}
	routing, err := mosaic.Route(context.Background(), terrain.Settings{RiverKM2: 0.25, MaxHeightM: 1400}, terrain.Limits{})
	if err != nil {
		log.Fatal(err)
	}
	snap, _ := routing.Snap(orb.Point{301_100, 302_025}, 300, 0)
	fmt.Printf("moved %.0f m to a river of %.1f km²\n", snap.DistanceM, routing.AreaKM2(snap.Node))
	fmt.Println(routing.Catchment(snap.Node).Bound())
	// Output:
	// moved 75 m to a river of 4.1 km²
	// {[300000 302000] [302050 304000]}
}
