package vector

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/planar"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/ewkb"
	"github.com/twpayne/go-geom/encoding/wkb"
)

// The areas can be counted on squared paper.
func TestRepairs(t *testing.T) {
	const box = "(0 0,10 0,10 10,0 10,0 0)"
	for name, c := range map[string]struct {
		wkt          string
		area         float64
		parts, rings int
	}{
		"unclosed":               {"POLYGON((0 0,10 0,10 10,0 10))", 100, 1, 1},
		"clockwise":              {"polygon ((0 0,0 10,10 10,10 0,0 0))", 100, 1, 1},
		"repeated vertices":      {"POLYGON((0 0,0 0,10 0,10 0,10 10,0 10,0 0,0 0))", 100, 1, 1},
		"heights and measures":   {"SRID=27700;POLYGON ZM ((0 0 1 2,10 0 1 2,10 10 1 NaN,0 0 1 2))", 50, 1, 1},
		"hole wound as a shell":  {"POLYGON(" + box + ",(1 1,3 1,3 3,1 3,1 1))", 96, 1, 2},
		"hole first":             {"POLYGON((1 1,3 1,3 3,1 3,1 1)," + box + ")", 96, 1, 2},
		"hole outside":           {"POLYGON(" + box + ",(20 0,22 0,22 2,20 2,20 0))", 104, 2, 2},
		"island in a hole":       {"POLYGON(" + box + ",(1 1,9 1,9 9,1 9,1 1),(4 4,6 4,6 6,4 6,4 4))", 40, 2, 3},
		"hole touching an edge":  {"POLYGON(" + box + ",(5 0,6 2,4 2,5 0))", 98, 1, 2},
		"ring around its hole":   {"POLYGON((0 0,5 0,4 2,6 2,5 0,10 0,10 10,0 10,0 0))", 98, 1, 2},
		"cut through to a hole":  {"POLYGON((0 0,4 4,4 6,6 6,6 4,4 4,0 0,10 0,10 10,0 10,0 0))", 96, 1, 2},
		"pinched at a corner":    {"POLYGON((0 0,1 0,1 1,2 1,2 2,1 2,1 1,0 1,0 0))", 2, 2, 2},
		"crossing at a vertex":   {"POLYGON((0 0,1 0,1 1,1 2,2 2,2 1,1 1,0 1,0 0))", 2, 2, 2},
		"spike":                  {"POLYGON((0 0,10 0,20 5,10 0,10 10,0 10,0 0))", 100, 1, 1},
		"parts sharing an edge":  {"MULTIPOLYGON((" + box + "),((2 10,8 10,8 11,2 11,2 10)),EMPTY)", 106, 2, 2},
		"left over by clipping":  {"GEOMETRYCOLLECTION(POINT(1 1),POLYGON(" + box + "),LINESTRING(0 0,1 1))", 100, 1, 1},
		"a slip of the pointing": {"POLYGON((0 0,10.001 0,10 -0.001,10 10,0 10,0 0))", 100.005, 1, 1},
	} {
		g, err := DecodeWKT(c.wkt)
		parts := Feature{Geometry: g}.Polygons()
		if err != nil || math.Abs(signedArea(parts)-c.area) > 0.006 || len(parts) != c.parts || len(slices.Concat(parts...)) != c.rings {
			t.Errorf("%s: got %v, %v", name, g, err)
		}
	}
}

func TestBeyondRepair(t *testing.T) {
	for text, want := range map[string]string{
		"POLYGON((0 0,10 10,10 0,0 10,0 0))":                                   "crosses or overlaps itself near (5, 5)",
		"POLYGON((0 0,10 10,10 6,0 10,0 0))":                                   "crosses",
		"POLYGON((0 10,6 -8,-10 3,10 3,-6 -8,0 10))":                           "crosses", // a pentagram circles its middle twice
		"POLYGON((0 0,9 0,9 9,0 9,0 0),(8 1,12 1,12 2,8 2,8 1))":               "crosses",
		"POLYGON((0 0,9 0,9 9,0 0),(0 0,9 0,9 9,0 0))":                         "crosses",
		"MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0)),((1 1,2 1,2 2,1 1)))":            "crosses",
		"MULTIPOLYGON(((0 0,90 9,90 10,0 1,0 0)),((0 3,90 -9,90 -8,0 4,0 3)))": "crosses",
		"POLYGON((0 0,1 1,2 2,0 0))":                                           "no area",
		"POLYGON((0 0,1e300 0,1 1,0 0))":                                       "not a finite position",
		"POLYGON EMPTY":                                                        "null or empty",
		"":                                                                     "null or empty",
		"POLYGON((0 0,9 0 9 9,0 9,0 0))":                                       "a position of 2 numbers",
		"POLYGON((0 0,9 0,9 9":                                                 "cut short",
		"CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,0 0))":                            "CONVERT_TO_LINEAR",
		strings.Repeat("GEOMETRYCOLLECTION(", 100):                             "deeper than the limit",
	} {
		if g, err := DecodeWKT(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, %v; want %q", text, g, err, want)
		}
	}
}

// Random rings on a small lattice touch, overlap and cross in every way. Whatever
// is accepted must have the area that counting points inside the original finds.
func TestAcceptedPolygonsHaveTheirTrueArea(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const side, samples = 4, 48
	accepted := 0
	for range 3000 {
		ring := make(orb.Ring, 3+random.IntN(6))
		for i := range ring {
			ring[i] = orb.Point{float64(random.IntN(side + 1)), float64(random.IntN(side + 1))}
		}
		ring = append(ring, ring[0])
		g, err := mend(orb.Polygon{ring.Clone()}, nil)
		if err != nil {
			continue
		}
		accepted++
		parts := Feature{Geometry: g}.Polygons()
		for i := range samples * samples {
			p := orb.Point{(float64(i%samples) + math.Sqrt2/3) * side / samples, (float64(i/samples) + math.Pi/9) * side / samples}
			want := 0
			if planar.RingContains(ring, p) {
				want = 1
			}
			if got := winding(parts, p); got != want {
				t.Fatalf("%s became %s, which winds %d times round %v", wkt.MarshalString(ring), wkt.MarshalString(g), got, p)
			}
		}
	}
	if accepted < 900 {
		t.Errorf("only %d rings were accepted", accepted)
	}
}

func winding(parts orb.MultiPolygon, p orb.Point) (turns int) {
	for _, part := range parts {
		for _, r := range part {
			for i, b := range r[1:] {
				if a := r[i]; (a[1] <= p[1]) != (b[1] <= p[1]) && p[0] < a[0]+(p[1]-a[1])*(b[0]-a[0])/(b[1]-a[1]) {
					turns += int(math.Copysign(1, b[1]-a[1]))
				}
			}
		}
	}
	return turns
}

func TestSoundPolygonsAreLeftAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		p := blob(random, 200+random.IntN(2000), 3000)
		if g, err := mend(p.Clone(), nil); err != nil || !orb.Equal(g, p) {
			t.Fatalf("a ring of %d vertices was changed: %v", len(p[0]), err)
		}
	}
}

// go-geom writes the bytes.
func TestWKBLayouts(t *testing.T) {
	for _, layout := range []geom.Layout{geom.XY, geom.XYZ, geom.XYM, geom.XYZM} {
		var flat []float64
		for _, p := range []orb.Point{{0, 0}, {4, 0}, {4, 3}, {0, 0}} {
			flat = append(flat, []float64{p[0], p[1], 7, 8}[:layout.Stride()]...)
		}
		g := geom.NewMultiPolygonFlat(layout, flat, [][]int{{len(flat)}}).SetSRID(27700)
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			for _, data := range [][]byte{must(wkb.Marshal(g, order)), must(ewkb.Marshal(g, order))} {
				if got, err := DecodeWKB(data); fmt.Sprint(got) != "[[[[0 0] [4 0] [4 3] [0 0]]]]" {
					t.Errorf("%v, %v: got %v, %v", layout, order, got, err)
				}
				if _, err := DecodeWKB(data[:len(data)-1]); err == nil {
					t.Errorf("%v, %v: a short geometry was accepted", layout, order)
				}
			}
		}
	}
}
