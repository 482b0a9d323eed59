package crs

import (
	"fmt"
	"math"
	"sync"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs/internal/projection"
	"github.com/headrace/headrace/gis/crs/internal/registry"
)

// CRS is a horizontal coordinate reference system. The zero value is unknown.
// It is immutable and cheap to copy. Compare two with Equal, not ==.
type CRS struct{ d *definition }

// definition is what every notation is read into and written from.
type definition struct {
	code       int
	name       string
	datum      datum
	method     *method // nil if geographic
	values     values
	unit       float64 // metres, or degrees if geographic
	northFirst bool    // the registered axis order; points ignore it
	use        orb.Bound
	plane      projection.Projection
}

// EPSG codes of the systems that the package names itself.
const (
	wgs84Code       = 4326
	webMercatorCode = 3857
	britishGridCode = 27700
	irishGridCode   = 29903
)

// The parameters that all UTM zones share.
const (
	utmScale               = 0.9996
	utmFalseEastingM       = 500_000
	utmSouthFalseNorthingM = 10_000_000
)

var byCode sync.Map // int to CRS

// FromEPSG returns the system with an EPSG code. A compound system gives its
// horizontal part.
func FromEPSG(code int) (CRS, error) {
	switch code {
	case 900913, 102100, 102113, 3785: // older codes of Web Mercator
		code = webMercatorCode
	}
	if c, ok := byCode.Load(code); ok {
		return c.(CRS), nil
	}
	s, ok := registry.FindSystem(code)
	if !ok {
		return CRS{}, fmt.Errorf("EPSG:%d is not a known geographic or projected coordinate system; check the code, or give the system as WKT", code)
	}
	d, err := registered(s)
	if err == nil {
		d.datum = registeredDatum(s.Datum, s.Shift)
		err = d.build()
	}
	if err != nil {
		return CRS{}, fmt.Errorf("EPSG:%d (%s): %w", code, s.Name, err)
	}
	c, _ := byCode.LoadOrStore(code, CRS{d})
	return c.(CRS), nil
}

// registered converts all of a registry entry but its datum.
func registered(s registry.System) (*definition, error) {
	d := &definition{
		code:       s.Code,
		name:       s.Name,
		unit:       s.Unit,
		northFirst: s.Axes == "ne",
		values:     unset(),
		use:        orb.Bound{Min: orb.Point{s.Bounds[0], s.Bounds[1]}, Max: orb.Point{s.Bounds[2], s.Bounds[3]}},
	}
	if s.Method == "" {
		return d, nil
	}
	if err := d.setMethod(s.Method); err != nil {
		return nil, err
	}
	for code, v := range s.Parameters() {
		d.values[parameters[code].slot] = v
	}
	if d.method.code == azimuthalCode && math.Abs(d.values[originLat]) == 90 {
		return d, nil // at a pole, both axes point north or south
	}
	return d, d.checkAxes(s.Axes)
}

// WGS84 returns longitude and latitude on WGS 84, EPSG:4326.
func WGS84() CRS { return builtIn(wgs84Code) }

// builtIn returns a system that the registry is tested to hold.
func builtIn(code int) CRS {
	c, _ := FromEPSG(code)
	return c
}

// Known reports whether c is not the zero value.
func (c CRS) Known() bool { return c.d != nil }

// Geographic reports whether coordinates are longitude and latitude.
func (c CRS) Geographic() bool { return c.d != nil && c.d.method == nil }

// EPSG returns the EPSG code, or 0 if the system matches no registered one.
func (c CRS) EPSG() int {
	if c.d == nil {
		return 0
	}
	return c.d.code
}

// Name returns a name such as "OSGB36 / British National Grid".
func (c CRS) Name() string {
	if c.d == nil {
		return "unknown"
	}
	return c.d.name
}

// String returns a code such as "EPSG:27700", or else the name.
func (c CRS) String() string {
	if c.EPSG() == 0 {
		return c.Name()
	}
	return fmt.Sprintf("EPSG:%d", c.d.code)
}

// Definition returns text that Parse reads back as c: its code, or else its
// WKT. It is empty if c is unknown.
func (c CRS) Definition() string {
	if c.EPSG() == 0 {
		return c.WKT()
	}
	return c.String()
}

// Equal reports whether coordinates need no change between c and o. Datums
// with no shift between them, such as ETRS89 and WGS 84, count as one.
func (c CRS) Equal(o CRS) bool {
	if c.d == o.d || c.d == nil || o.d == nil {
		return c.d == o.d
	}
	return c.d.sameGrid(o.d) && c.d.datum.same(&o.d.datum) && c.d.datum.sameFigure(&o.d.datum)
}

// AreaOfUse returns the longitudes and latitudes for which the system is meant,
// if it is a registered one. Across the antimeridian, Max exceeds 180.
func (c CRS) AreaOfUse() (lonLat orb.Bound, ok bool) {
	if c.d == nil || c.d.use.IsZero() {
		return orb.Bound{}, false
	}
	b := c.d.use
	if b.Max[0] < b.Min[0] {
		b.Max[0] += 360
	}
	return b, true
}
