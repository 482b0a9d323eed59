package crs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/headrace/headrace/gis/crs/internal/registry"
)

// identify turns a definition read from a file into a CRS. Files seldom carry a
// datum shift, so it looks for the registered datum and system that the
// definition describes. The numbers decide: a code that contradicts them is dropped.
func (d *definition) identify() (CRS, error) {
	if d.name == "" {
		d.name = "unnamed geographic system"
		if d.method != nil {
			d.name = "unnamed " + d.method.name
		}
	}
	if err := d.build(); err != nil {
		return CRS{}, fmt.Errorf("coordinate system %q: %w", d.name, err)
	}
	if d.datum.shift != nil && slices.ContainsFunc(d.datum.shift.Values[:], func(v float64) bool { return !finite(v) }) {
		return CRS{}, fmt.Errorf("coordinate system %q: its datum shift is not a number; give an EPSG code instead", d.name)
	}
	given := d.datum
	if c, ok := d.match(); ok {
		*d = *c.d
	} else {
		d.code = 0
	}
	rounded := func(a, b float64) bool { return math.Abs(a-b) < 0.002 }
	if given.stated && (d.datum.shift == nil || !slices.EqualFunc(d.datum.shift.Values[:], given.shift.Values[:], rounded)) {
		// The code would stand for the registered shift, so it goes, unless neither shift moves anything.
		global := d.datum.global()
		d.datum.shift = given.shift
		d.datum.stated = true
		if !global || !d.datum.global() {
			d.code = 0
		}
	}
	d.datum.name = cmp.Or(d.datum.name, "unknown")
	return CRS{d}, nil
}

// match returns the registered system that d describes. Failing that, it gives
// d its registered datum, if there is one.
func (d *definition) match() (CRS, bool) {
	if c, err := FromEPSG(d.code); err == nil && d.sameGrid(c.d) && d.datum.sameFigure(&c.d.datum) {
		return c, true
	}
	datums, named := d.datum.candidates()
	var found []registry.System
	for _, s := range registry.Systems() {
		if slices.ContainsFunc(datums, func(r registry.Datum) bool { return r.Code == s.Datum }) {
			if o, err := registered(s); err == nil {
				o.complete()
				if d.sameGrid(o) {
					found = append(found, s)
				}
			}
		}
	}
	// Each drawback outweighs all those after it.
	rank := func(s registry.System) int {
		r := 0
		for _, worse := range []bool{
			nameKey(s.Name) != nameKey(d.name),
			s.Deprecated,
			s.Datum != wgs84Datum,
			s.Method == "" && !slices.ContainsFunc(datums, func(r registry.Datum) bool { return r.Geographic == s.Code }),
			s.Axes == "ne",
		} {
			r *= 2
			if worse {
				r++
			}
		}
		return r
	}
	slices.SortStableFunc(found, func(a, b registry.System) int { return rank(a) - rank(b) })
	if len(found) > 0 && (named || d.standsForAll(found)) {
		if c, err := FromEPSG(found[0].Code); err == nil {
			return c, true
		}
	}
	if named {
		if base, err := FromEPSG(datums[0].Geographic); err == nil {
			d.datum = base.d.datum
			return CRS{}, false
		}
	}
	d.datum.code = 0
	return CRS{}, false
}

// standsForAll reports whether the first of several systems may be assumed for
// a definition that does not name its datum.
func (d *definition) standsForAll(found []registry.System) bool {
	if found[0].Datum == wgs84Datum {
		return !d.datum.stated || d.datum.global()
	}
	if nameKey(found[0].Name) == nameKey(d.name) {
		return true
	}
	// Only a national grid gives its datum away. Latitudes and UTM zones are used with any.
	isUTM := d.values[scaleFactor] == utmScale && d.values[falseEasting] == utmFalseEastingM
	if d.method == nil || isUTM {
		return false
	}
	first, _ := registry.FindShift(found[0].Shift)
	return !slices.ContainsFunc(found[1:], func(s registry.System) bool {
		other, _ := registry.FindShift(s.Shift)
		return !s.Deprecated && other.Values != first.Values
	})
}

var datumsByName = sync.OnceValue(func() map[string][]registry.Datum {
	byName := map[string][]registry.Datum{}
	for _, r := range registry.Datums() {
		byName[nameKey(r.Name)] = append(byName[nameKey(r.Name)], r)
	}
	for _, r := range registry.Datums() {
		for _, alias := range r.Aliases {
			byName[nameKey(alias)] = append(byName[nameKey(alias)], r)
		}
	}
	delete(byName, "")
	return byName
})

// candidates returns the registered datum that d names, or else all those that
// have its ellipsoid and prime meridian.
func (d *datum) candidates() (datums []registry.Datum, named bool) {
	fits := func(r registry.Datum) bool {
		o := newDatum(r)
		return d.sameFigure(&o)
	}
	if r, ok := registry.FindDatum(d.code); ok && fits(r) {
		return []registry.Datum{r}, true
	}
	for _, name := range []string{d.name, d.baseName} {
		for _, r := range datumsByName()[nameKey(name)] {
			// EPSG's placeholders for a bare ellipsoid name no datum.
			if fits(r) && !placeholder(r) {
				return []registry.Datum{r}, true
			}
		}
	}
	for _, r := range registry.Datums() {
		if fits(r) && !placeholder(r) {
			datums = append(datums, r)
		}
	}
	return datums, false
}

func placeholder(r registry.Datum) bool { return r.Code > 6000 && r.Code < 6100 }

// datumNamed returns the registered datum with a name, for notations that give no ellipsoid with it.
func datumNamed(name string) (datum, bool) {
	if found := datumsByName()[nameKey(name)]; len(found) > 0 {
		return newDatum(found[0]), true
	}
	return datum{}, false
}
