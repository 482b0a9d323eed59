package crs

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/headrace/headrace/gis/crs/internal/projection"
)

// Transform carries coordinates from one system to another. It is safe for
// concurrent use.
type Transform struct {
	from, to          CRS
	identity, shifted bool
}

// NewTransform returns the transformation between two systems. It fails if
// their datums differ and no shift is known for one of them, since leaving a
// shift out can misplace a point by hundreds of metres.
func NewTransform(from, to CRS) (*Transform, error) {
	t := &Transform{from: from, to: to, identity: from.Equal(to)}
	if t.identity {
		return t, nil
	}
	if !from.Known() || !to.Known() {
		return nil, errors.New("cannot transform to or from an unknown coordinate system; set crs, for example to EPSG:27700")
	}
	t.shifted = !from.d.datum.same(&to.d.datum)
	for _, c := range []CRS{from, to} {
		if d := &c.d.datum; t.shifted && !d.global() && d.shift == nil {
			return nil, fmt.Errorf("cannot transform from %s to %s: no shift to WGS 84 is known for the datum %q; "+
				"state the system by its EPSG code or with a TOWGS84 clause, or put all inputs in one system with ogr2ogr -t_srs or gdalwarp -t_srs", from, to, d.name)
		}
	}
	return t, nil
}

// Shift names the datum shifts that t applies, each with its published
// accuracy. It is empty if there are none.
func (t *Transform) Shift() string {
	var names []string
	for _, c := range []CRS{t.from, t.to} {
		if !t.shifted || c.d.datum.global() {
			continue
		}
		s := c.d.datum.shift
		if s.AccuracyM > 0 && s.AccuracyM < 999 { // EPSG writes 999 for unknown
			names = append(names, fmt.Sprintf("%s, good to %g m", s.Name, s.AccuracyM))
		} else {
			names = append(names, s.Name+", of unknown accuracy")
		}
	}
	return strings.Join(names, "; ")
}

// Point transforms p. It fails if p is outside the domain of either system.
func (t *Transform) Point(p orb.Point) (orb.Point, error) {
	if t.identity {
		return p, nil
	}
	lon, lat := t.from.d.toGlobe(p)
	if !(math.Abs(lat) <= math.Pi/2+1e-12 && math.Abs(lon) <= 2*math.Pi+1e-9) {
		return orb.Point{}, fmt.Errorf("(%.10g, %.10g) is not a position in %s; check the coordinate system and the order of the axes", p[0], p[1], t.from)
	}
	if t.shifted {
		lon, lat = t.from.d.datum.helmert(lon, lat, toWGS84)
		lon, lat = t.to.d.datum.helmert(lon, lat, fromWGS84)
	}
	q := t.to.d.fromGlobe(lon, lat)
	if !finite(q[0] + q[1]) {
		return orb.Point{}, fmt.Errorf("(%.10g, %.10g) in %s lies beyond the reach of %s; check the coordinate system and the order of the axes", p[0], p[1], t.from, t.to)
	}
	return q, nil
}

// Geometry transforms every vertex of g, which it leaves unchanged. Between
// equal systems it returns g itself, and otherwise a copy.
func (t *Transform) Geometry(g orb.Geometry) (orb.Geometry, error) {
	if t.identity || g == nil {
		return g, nil
	}
	var err error
	g = project.Geometry(orb.Clone(g), func(p orb.Point) orb.Point {
		if err == nil {
			p, err = t.Point(p)
		}
		return p
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// toGlobe returns radians from Greenwich on the system's own datum.
func (d *definition) toGlobe(p orb.Point) (lon, lat float64) {
	if d.method == nil {
		return (p[0]*d.unit + d.datum.meridianDeg) * projection.Radian, p[1] * d.unit * projection.Radian
	}
	lon, lat = d.plane.Inverse(p[0]*d.unit-d.values[falseEasting], p[1]*d.unit-d.values[falseNorthing])
	return lon + (d.values[originLon]+d.datum.meridianDeg)*projection.Radian, lat
}

func (d *definition) fromGlobe(lon, lat float64) orb.Point {
	lon -= d.datum.meridianDeg * projection.Radian
	if d.method == nil {
		return orb.Point{wrap(lon) / projection.Radian / d.unit, lat / projection.Radian / d.unit}
	}
	x, y := d.plane.Forward(wrap(lon-d.values[originLon]*projection.Radian), lat)
	return orb.Point{(x + d.values[falseEasting]) / d.unit, (y + d.values[falseNorthing]) / d.unit}
}
