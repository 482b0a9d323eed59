package vector

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector/internal/decode"
	"github.com/headrace/headrace/gis/vector/internal/repair"
)

// Layer is a set of features in one coordinate system.
type Layer struct {
	CRS      crs.CRS
	Columns  []string // names of the properties, in the file's order
	Features []Feature
	PerFile  bool     // each feature is one file of a folder or archive, and its ID the file's name
	Notices  []string // what was assumed or repaired
}

// Feature is a geometry with its attributes.
type Feature struct {
	ID         string       // a GeoJSON id, or the name of a file that holds just this feature
	Geometry   orb.Geometry // nil if there is a Problem
	Properties map[string]string
	Problem    error // the geometry is null or beyond repair
}

// Polygons returns the feature's polygons, or nil if it has none.
func (f Feature) Polygons() orb.MultiPolygon { return repair.Polygons(f.Geometry) }

// SettleCRS gives a layer that states no system the fallback, and refuses one
// whose system stays unknown or cannot hold its coordinates. Coordinates that
// all lie within the range of degrees are longitude and latitude, unless the
// layer itself says otherwise.
func (l *Layer) SettleCRS(fallback crs.CRS) error {
	if l.CRS.Known() && !l.CRS.Geographic() {
		return nil
	}
	stray, degrees, found := l.beyondDegrees()
	switch {
	case l.CRS.Known():
	case degrees && !fallback.Geographic() && (found || !fallback.Known()):
		l.CRS = crs.WGS84()
		l.Notices = append(l.Notices, "no coordinate system is stated, and the coordinates were read as longitude and latitude on WGS 84")
	case fallback.Known():
		l.CRS = fallback
	default:
		return errors.New("no coordinate system is stated, and the coordinates are not longitude and latitude; set crs, for example to EPSG:27700")
	}
	if l.CRS.Geographic() && !degrees {
		return fmt.Errorf("(%.10g, %.10g) is not a longitude and latitude, as %s requires; check the order of the axes, or assign the real system with ogr2ogr -a_srs", stray[0], stray[1], l.CRS)
	}
	return nil
}

// beyondDegrees looks for a corner that cannot be a longitude and latitude.
func (l *Layer) beyondDegrees() (stray orb.Point, degrees, found bool) {
	for _, f := range l.Features {
		if f.Geometry == nil {
			continue
		}
		found = true
		b := f.Geometry.Bound()
		for _, p := range []orb.Point{b.Min, b.Max} {
			if math.Abs(p[0]) > 360 || math.Abs(p[1]) > 90 {
				return p, false, true
			}
		}
	}
	return stray, true, found
}

var faultNames = [...]string{
	"closed a ring", "dropped repeated vertices", "split a ring that touches itself", "dropped a spike or a ring without area",
	fmt.Sprintf("accepted edges that cross by under %g%% of the area", repair.SliverShare*100),
}

// newLayer repairs what a decoder read, and settles its coordinate system.
func newLayer(path string, raw *decode.Layer, fallback crs.CRS) (*Layer, error) {
	l := &Layer{Columns: raw.Columns, Features: make([]Feature, len(raw.Features)), Notices: raw.Notices}
	var err error
	for _, text := range raw.CRS {
		if l.CRS, err = parseCRS(text); err == nil {
			break
		}
	}
	if err != nil {
		return nil, err
	}
	var mender repair.Mender
	var mended [len(faultNames)]struct{ count, first int }
	for i, f := range raw.Features {
		var faults repair.Faults
		if f.Problem == nil {
			f.Geometry, faults, f.Problem = mender.Geometry(f.Geometry)
		}
		if f.Problem != nil {
			f.Geometry = nil
			f.Problem = fmt.Errorf("%s: %s: %w", path, place(raw, i), f.Problem)
		}
		for bit := range mended {
			if m := &mended[bit]; faults>>bit&1 != 0 {
				m.count++
				if m.count == 1 {
					m.first = i
				}
			}
		}
		l.Features[i] = Feature{ID: f.ID, Geometry: f.Geometry, Properties: f.Properties, Problem: f.Problem}
	}
	for bit, m := range mended {
		if m.count > 0 {
			l.Notices = append(l.Notices, fmt.Sprintf("%s in %d of %d features, first at %s", faultNames[bit], m.count, len(l.Features), place(raw, m.first)))
		}
	}
	return l, l.SettleCRS(fallback)
}

// place names a feature by its position, and by an attribute that helps to find it.
func place(raw *decode.Layer, i int) string {
	f := raw.Features[i]
	text := fmt.Sprintf("feature %d", i+1)
	if f.Line > 0 {
		text = fmt.Sprintf("line %d, %s", f.Line, text)
	}
	for _, column := range raw.Columns[:min(len(raw.Columns), 50)] {
		if key := strings.ToLower(column); (strings.HasSuffix(key, "id") || key == "name") && f.Properties[column] != "" {
			return fmt.Sprintf("%s (%s %.40q)", text, column, f.Properties[column])
		}
	}
	if f.ID != "" {
		return fmt.Sprintf("%s (id %.40q)", text, f.ID)
	}
	return text
}
