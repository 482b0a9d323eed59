package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline"
)

// BenchmarkCatchmentMeans takes 10,000 polygons of 500 vertices and about 7,000
// cells from a GeoPackage, over a GeoTIFF of 2000 by 2000, to the sites table.
func BenchmarkCatchmentMeans(b *testing.B) {
	dir, rng, grid := b.TempDir(), rand.New(rand.NewPCG(1, 2)), ok(crs.FromEPSG(27700))(b)
	f := raster.Frame{Cols: 2000, Rows: 2000, West: 300000, North: 400000, CellWidth: 50, CellHeight: 50}
	rain := make([]float32, f.Cols*f.Rows)
	for i := range rain {
		rain[i] = 800 + 1000*rng.Float32()
	}
	ok(0, raster.WriteGeoTIFF(filepath.Join(dir, "rain.tif"), raster.FromValues(f, grid, rain)))(b)
	ok(0, vector.WriteGeoPackage(filepath.Join(dir, "catchments.gpkg"), vector.Output{
		Name: "catchments", CRS: grid, Type: "Polygon", Fields: []vector.Field{{Name: "site_id"}},
		Rows: func(write func(orb.Geometry, []any) error) error {
			for i := range 10_000 {
				if err := write(lobedPolygon(rng), []any{fmt.Sprint("S", i)}); err != nil {
					return err
				}
			}
			return nil
		},
	}))(b)
	s := ok(configs.Parse(filepath.Join(dir, "survey.yaml"), []byte("preset: uk-1987\ninputs: {catchments: catchments.gpkg, rainfall: rain.tif}")))(b)
	for b.Loop() {
		if r := runSurvey(b, s, pipeline.RunOptions{Until: "describe"}); r.OK != 10_000 {
			b.Fatalf("%d sites are ok", r.OK)
		}
	}
}

// lobedPolygon has five lobes and a rough edge, about 2.3 km from its centre.
func lobedPolygon(rng *rand.Rand) orb.Polygon {
	x, y, turn := 304000+92000*rng.Float64(), 304000+92000*rng.Float64(), 6*rng.Float64()
	ring := make(orb.Ring, 500)
	for i := range ring {
		angle := 2 * math.Pi * float64(i) / float64(len(ring))
		radius := 2330 * (1 + 0.2*math.Sin(5*angle+turn) + 0.02*rng.NormFloat64())
		ring[i] = orb.Point{x + radius*math.Cos(angle), y + radius*math.Sin(angle)}
	}
	return orb.Polygon{append(ring, ring[0])}
}
