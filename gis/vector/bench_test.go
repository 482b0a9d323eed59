package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
)

// blob returns a lobed ring. Bending it makes it no longer star-shaped, which takes the general check.
func blob(random *rand.Rand, vertices int, bend float64) orb.Polygon {
	x, y, phase := 2e5+1e5*random.Float64(), 2e5+1e5*random.Float64(), 6*random.Float64()
	ring := make(orb.Ring, vertices+1)
	for i := range vertices {
		a := 2 * math.Pi * float64(i) / float64(vertices)
		r := 2400 * (1 + 0.25*math.Sin(3*a+phase) + 0.1*math.Sin(11*a) + 0.02*random.Float64())
		ring[i] = orb.Point{x + r*math.Cos(a), y + r*math.Sin(a) + bend*math.Cos(r*math.Cos(a)/800)}
	}
	ring[vertices] = ring[0]
	return orb.Polygon{ring}
}

func BenchmarkReadGeoPackage(b *testing.B) {
	for name, bend := range map[string]float64{"lobed": 0, "winding": 3000} {
		b.Run(name, func(b *testing.B) {
			path, random := filepath.Join(b.TempDir(), "polygons.gpkg"), rand.New(rand.NewPCG(1, 1))
			err := WriteGeoPackage(path, Output{Name: "polygons", CRS: britishGrid(), Type: "Polygon", Fields: []Field{{"site_id", Text}},
				Rows: func(write func(orb.Geometry, []any) error) (err error) {
					for i := 0; i < 10000 && err == nil; i++ {
						err = write(blob(random, 500, bend), []any{fmt.Sprint(i)})
					}
					return err
				}})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if l, err := Read(path, Options{}); err != nil || l.Features[0].Problem != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	o := Output{Name: "points", CRS: britishGrid(), Type: "Point"}
	var values []any
	for i := range 20 {
		o.Fields, values = append(o.Fields, Field{fmt.Sprint("v", i), Real}), append(values, math.Sqrt(float64(i)))
	}
	o.Rows = func(write func(orb.Geometry, []any) error) (err error) {
		for i := 0; i < 100000 && err == nil; i++ {
			err = write(orb.Point{2e5 + float64(i), 3e5}, values)
		}
		return err
	}
	for name, write := range map[string]func(string, Output) error{
		"GeoJSON": WriteGeoJSON, "GeoPackage": func(path string, o Output) error { return WriteGeoPackage(path, o) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := write(filepath.Join(b.TempDir(), "points"), o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// A traced raster has a hole or an island at every speck.
func BenchmarkRepairManyHoles(b *testing.B) {
	for _, side := range []int{100, 316} {
		b.Run(fmt.Sprint(side*side), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			p := orb.Bound{Max: orb.Point{float64(side), float64(side)}}.ToPolygon()
			for i := range side * side {
				corner := orb.Point{float64(i%side) + 0.1 + 0.3*random.Float64(), float64(i/side) + 0.1 + 0.3*random.Float64()}
				p = append(p, corner.Bound().Pad(0.05).ToRing())
			}
			for b.Loop() {
				if _, err := mend(p.Clone(), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
