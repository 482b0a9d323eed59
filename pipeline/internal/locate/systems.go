package locate

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

const (
	britishGrid = 27700
	irishGrid   = 29903

	// astrayKM allows for a rough grid reference, or a powerhouse given for the intake.
	astrayKM = 5
)

// settlePlaces finds the CRS of each form of position, and of the job, and
// moves every site into that.
func (r *reader) settlePlaces() error {
	j := r.job
	var used [forms]bool
	for i := range r.places {
		used[r.places[i].form] = true
	}
	systems, err := r.systems(used[asEasting])
	if err != nil {
		return err
	}
	// Eastings in an unknown system can be left as they are, but not mixed with others.
	if used[asEasting] && !systems[asEasting].Known() {
		used[asEasting] = false
		used[nowhere] = false
		if slices.Contains(used[:], true) {
			return r.noCRS()
		}
		return nil
	}
	used[nowhere] = false
	if first := slices.Index(used[:], true); !j.CRS.Known() {
		if r.catchments != nil {
			j.CRS = r.catchments.layer.CRS
		}
		if first >= 0 && (!j.CRS.Known() || !systems[first].Geographic()) {
			j.CRS = systems[first]
		}
	}
	if r.catchments != nil {
		if _, err := j.Transform(catchmentsSetting, r.catchments.layer.CRS); err != nil {
			return err
		}
	}
	for f, system := range systems {
		if used[f] {
			if err := r.move(form(f), system); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) systems(eastings bool) (systems [forms]crs.CRS, err error) {
	stated, err := r.job.StatedCRS(r.Setting, r.Input)
	if err != nil {
		return systems, err
	}
	if r.shapes != nil {
		systems[asPoint] = r.shapes.CRS
	}
	systems[asEasting] = stated
	systems[asLonLat] = stated
	if !stated.Geographic() {
		systems[asLonLat] = crs.WGS84()
	}
	if systems[asBritishGrid], err = crs.FromEPSG(britishGrid); err != nil {
		return systems, err
	}
	if systems[asIrishGrid], err = crs.FromEPSG(irishGrid); err != nil {
		return systems, err
	}
	if eastings && !stated.Known() {
		systems[asEasting], err = r.inferCRS()
	}
	return systems, err
}

// inferCRS finds the system of eastings that state none. With catchments at
// hand, it must put most sites beside their own.
func (r *reader) inferCRS() (crs.CRS, error) {
	if r.catchments == nil {
		return r.job.CRS, nil
	}
	candidates := []func() crs.CRS{
		func() crs.CRS { return r.job.CRS },
		func() crs.CRS { return r.catchments.layer.CRS },
		r.rainfallCRS,
	}
	for _, candidate := range candidates {
		if c := candidate(); c.Known() {
			if astray, swappedAstray, total := r.countAstray(asEasting, c); total == 0 || 2*min(astray, swappedAstray) <= total {
				r.job.Notice("%s states no coordinate system, and was read in %s like the other inputs", r.Setting, c)
				return c, nil
			}
		}
	}
	return crs.CRS{}, r.noCRS()
}

func (r *reader) noCRS() error {
	return fmt.Errorf("%s: the coordinate system of easting and northing is not stated, and the other inputs do not show it; set crs or %s.crs, for example to EPSG:27700", r.table.Path, r.Setting)
}

// move transforms the places of one form, and refuses faults that most of them share.
func (r *reader) move(f form, from crs.CRS) error {
	t, err := r.job.Transform(r.Setting, from)
	if err != nil {
		return err
	}
	const swappedAxes = "%s: most sites lie %s, but would not with their two coordinates swapped; exchange the columns, or set %s.columns"
	astray, swappedAstray, total := r.countAstray(f, from)
	if 2*astray > total && 2*swappedAstray < total {
		return fmt.Errorf(swappedAxes, r.table.Path, "far from their catchments", r.Setting)
	}
	if astray > 0 {
		r.job.Notice("%s: %d of %d sites lie over %d km from their catchments; check their ids, positions and coordinate system", r.table.Path, astray, total, astrayKM)
	}
	var count, degrees, outside, swappedOutside int
	within := r.areaTest(from)
	for i := range r.places {
		if p := &r.places[i]; p.form == f {
			// Whole numbers near the origin are more likely placeholders than degrees.
			count++
			if inDegrees(p.Point) && p.X() != math.Trunc(p.X()) {
				degrees++
			}
			if count <= sampled && !within(p.Point) {
				outside++
				if !within(swapped(p.Point)) {
					swappedOutside++
				}
			}
		}
	}
	switch {
	case degrees == count && !from.Geographic():
		return fmt.Errorf("%s: the positions look like degrees, but are labelled as %s; name the columns lon and lat, or set %s.crs to EPSG:4326", r.table.Path, from, r.Setting)
	case 2*outside <= min(count, sampled):
	case 2*swappedOutside < outside && 2*astray >= total:
		return fmt.Errorf(swappedAxes, r.table.Path, "outside the area of "+r.job.CRS.String(), r.Setting)
	default:
		r.job.Notice("%s: most sites lie outside the area for which %s is meant; check crs and %s.crs", r.table.Path, r.job.CRS, r.Setting)
	}
	for i := range r.places {
		p := &r.places[i]
		if p.form != f {
			continue
		}
		if from.Geographic() && !inDegrees(p.Point) {
			p.spoil(fmt.Sprintf("(%.10g, %.10g) is not a longitude and latitude", p.X(), p.Y()))
		} else if p.Point, err = t.Point(p.Point); err != nil {
			p.spoil(err.Error())
		}
	}
	return nil
}

// sampled is how many places are enough to judge a table's axes.
const sampled = 1000

// areaTest returns a test of whether a point in from lies where the job's CRS is meant to be used.
func (r *reader) areaTest(from crs.CRS) func(orb.Point) bool {
	const marginDeg = 5 // one UTM zone often serves a whole country
	area, known := r.job.CRS.AreaOfUse()
	t, err := crs.NewTransform(from, crs.WGS84())
	area = area.Pad(marginDeg)
	return func(p orb.Point) bool {
		if !known || err != nil {
			return true
		}
		q, err := t.Point(p)
		return err == nil && (area.Contains(q) || area.Contains(orb.Point{q[0] + 360, q[1]}) || area.Contains(orb.Point{q[0] - 360, q[1]}))
	}
}

// countAstray marks and counts the places of a form that, read in system c, are
// far from their catchments. It also counts those that would be with their axes swapped.
func (r *reader) countAstray(f form, c crs.CRS) (astray, swappedAstray, total int) {
	if r.catchments == nil {
		return 0, 0, 0
	}
	system := r.catchments.layer.CRS
	t, err := crs.NewTransform(c, system)
	if err != nil {
		return 0, 0, 0 // moving the places will report it
	}
	for row := range r.places {
		p := &r.places[row]
		polygon, _ := r.catchments.polygon(row)
		if p.form != f || polygon == nil {
			continue
		}
		// Most sites are near any one vertex, which spares finding the bounds.
		near := func(given orb.Point, b orb.Bound) bool {
			q, err := t.Point(given)
			x, y := system.LengthScale(b.Min)
			return err == nil && math.Hypot(x*max(b.Min[0]-q[0], q[0]-b.Max[0], 0), y*max(b.Min[1]-q[1], q[1]-b.Max[1], 0)) <= astrayKM*1000
		}
		total++
		p.astray = !near(p.Point, polygon[0][0][0].Bound()) && !near(p.Point, polygon.Bound())
		if p.astray {
			astray++
		}
		if !p.astray || !near(swapped(p.Point), polygon.Bound()) {
			swappedAstray++
		}
	}
	return astray, swappedAstray, total
}

// rainfallCRS returns the rainfall grid's system, if it has one. A fault in the
// grid is for the describe stage to report.
func (r *reader) rainfallCRS() crs.CRS {
	in := r.job.Survey.Inputs.Rainfall
	g, err := raster.Open(in.Path, raster.Options{Band: in.Band, Variable: in.Variable})
	if err != nil {
		return crs.CRS{}
	}
	defer g.Close()
	return g.CRS
}
