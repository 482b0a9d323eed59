//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/vector"
)

var britishGrid = must(crs.FromEPSG(27700))

func (b *bench) writeGrid(name string, f raster.Frame, values []float32) {
	check(raster.WriteGeoTIFF(b.path(name), raster.FromValues(f, britishGrid, values)))
}

// catchmentMeans lays 10,000 polygons of 500 vertices and about 7,000 cells over a grid.
func (b *bench) catchmentMeans() {
	rng := rand.New(rand.NewPCG(1, 2))
	f := raster.Frame{Cols: 2000, Rows: 2000, West: 300000, North: 400000, CellWidth: 50, CellHeight: 50}
	rain := make([]float32, f.Cols*f.Rows)
	for i := range rain {
		rain[i] = 800 + 1000*rng.Float32()
	}
	b.writeGrid("rain.tif", f, rain)
	check(vector.WriteGeoPackage(b.path("catchments.gpkg"), vector.Output{
		Name: "catchments", CRS: britishGrid, Type: "Polygon", Fields: []vector.Field{{Name: "site_id"}},
		Rows: func(write func(orb.Geometry, []any) error) (err error) {
			for i := 0; i < 10_000 && err == nil; i++ {
				err = write(lobedPolygon(rng), []any{fmt.Sprint("S", i)})
			}
			return err
		},
	}))
	b.write("means.yaml", "preset: uk-1987\ninputs: {catchments: catchments.gpkg, rainfall: rain.tif}")
	u := median(func() usage { return b.cold("means.yaml --until describe --no-cache") })
	row("Means for 10,000 polygons, GeoPackage to CSV", "0.7 CPU s", "%.2f CPU s", u.cpuSeconds)
}

// lobedPolygon has five lobes and a rough edge, about 2.3 km from its centre.
func lobedPolygon(rng *rand.Rand) orb.Polygon {
	x := 304000 + 92000*rng.Float64()
	y := 304000 + 92000*rng.Float64()
	turn := 6 * rng.Float64()
	ring := make(orb.Ring, 500)
	for i := range ring {
		angle := 2 * math.Pi * float64(i) / float64(len(ring))
		radius := 2330 * (1 + 0.2*math.Sin(5*angle+turn) + 0.02*rng.NormFloat64())
		ring[i] = orb.Point{x + radius*math.Cos(angle), y + radius*math.Sin(angle)}
	}
	return orb.Polygon{append(ring, ring[0])}
}

// writeSites makes sites of 3 to 200 m and about 60 kW to 3 MW, so that nearly all become schemes.
func (b *bench) writeSites(count int) {
	f := must(os.Create(b.path("sites.csv")))
	w := bufio.NewWriter(f)
	rng := rand.New(rand.NewPCG(3, 4))
	fmt.Fprintln(w, "site_id,easting,northing,gross_head_m,pipeline_m,mean_flow_m3s,q95_m3s")
	for i := range count {
		headM := 3 * math.Pow(200.0/3, rng.Float64())
		flowM3S := 60 * math.Pow(50, rng.Float64()) / (6 * headM)
		fmt.Fprintf(w, "S%d,%.0f,%.0f,%.1f,%.0f,%.4f,%.4f\n", i, 2e5+3e5*rng.Float64(), 1e5+8e5*rng.Float64(),
			headM, headM*(3+12*rng.Float64()), flowM3S, flowM3S*(0.05+0.2*rng.Float64()))
	}
	check(errors.Join(w.Flush(), f.Close()))
}

func (b *bench) millionSites() {
	for _, preset := range []string{"uk-1987", "gb-2025"} {
		b.write("sites.yaml", "crs: EPSG:27700\ninputs: {sites: sites.csv}\npreset: "+preset)
		b.writeSites(100_000)
		tenth := b.cold("sites.yaml")
		b.writeSites(1_000_000)
		all := b.cold("sites.yaml")
		row("A million sites with given flows, "+preset, "60 s, 1,000 MB", "%v", all)
		row("The same against a tenth of them", "12 times as long", "%.1f times as long", all.seconds/tenth.seconds)
	}
}

// tenTimesTheCells surveys one copy of the terrain of north-west Wales, and then ten.
func (b *bench) tenTimesTheCells() {
	tile := must(raster.Open(filepath.Join(b.data, "gb/dem/e2n03.tif"), raster.Options{}))
	heights := make([]float32, tile.Cols*tile.Rows)
	check(errors.Join(tile.ReadWindow(raster.Window{Cols: tile.Cols, Rows: tile.Rows}, heights), tile.Close()))
	for i := range 10 {
		f := tile.Frame
		f.West = float64(200_000 + i%2*200_000)
		f.North = float64(200_000 + i/2*200_000)
		b.writeGrid(fmt.Sprintf("tile%d.tif", i), f, heights)
	}
	whole := raster.Frame{Cols: 140, Rows: 220, North: 1_100_000, CellWidth: 5000, CellHeight: 5000}
	b.writeGrid("wet.tif", whole, slices.Repeat([]float32{1800}, whole.Cols*whole.Rows))
	var took [2]usage
	for i, tiles := range []string{"tile0.tif", "tile?.tif"} {
		b.write("tiles.yaml", "discover: true\ninputs:\n  rainfall: wet.tif\n  dem: "+tiles)
		took[i] = b.cold("tiles.yaml")
	}
	row("A search of 40 million cells against one of 4 million", "12 times as long", "%.1f times as long", took[1].seconds/took[0].seconds)
}
