package crs

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/headrace/headrace/gis/crs/internal/projection"
	"github.com/headrace/headrace/gis/internal/units"
)

var wktPattern = regexp.MustCompile(`^[A-Za-z_]+\s*[\[(]\s*("|[A-Za-z]+\s*[\[(])`)

var geographicKeywords = []string{"GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"}

func parseWKT(text string) (CRS, error) {
	// What follows the first node is the vertical system that Esri appends.
	root, _, err := readNode(text, 0)
	if err != nil {
		return CRS{}, fmt.Errorf("the WKT of the coordinate system is damaged: %w; export the file again", err)
	}
	d := &definition{values: unset()}
	if err := d.readWKT(root); err != nil {
		return CRS{}, fmt.Errorf("coordinate system %q: %w", d.name, err)
	}
	return d.identify()
}

func (d *definition) readWKT(n *node) error {
	d.name = n.text(0)
	d.code = n.epsg()
	switch n.keyword {
	case "COMPD_CS", "COMPOUNDCRS", "SOURCECRS":
		if len(n.children) > 0 {
			return d.readWKT(n.children[0])
		}
	case "BOUNDCRS":
		if source := n.child("SOURCECRS"); source != nil {
			err := d.readWKT(source)
			t := n.child("ABRIDGEDTRANSFORMATION")
			given := map[string]float64{}
			for _, p := range t.all("PARAMETER") {
				given[nameKey(p.text(0))] = p.number(1)
			}
			if s, ok := given["scaledifference"]; ok { // abridged WKT gives the ratio itself
				given["scaledifference"] = math.Round((s-1)*1e14) / 1e8
			}
			d.datum.bind(t.child("METHOD").text(0), given)
			return err
		}
	case "PROJCS", "PROJCRS", "PROJECTEDCRS":
		return d.readProjectedWKT(n)
	case "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS":
		if c := n.child("DERIVINGCONVERSION"); c != nil {
			return fmt.Errorf("%q is not supported; %s", c.child("METHOD").text(0), reproject)
		}
		if !strings.EqualFold(n.child("CS").text(0), "Cartesian") {
			d.unit = d.datum.readWKT(n)
			return nil
		}
	}
	return fmt.Errorf("this %s is neither geographic nor projected; assign the real system with ogr2ogr -a_srs or gdal_edit.py -a_srs", n.keyword)
}

func (d *definition) readProjectedWKT(n *node) error {
	angleUnit := d.datum.readWKT(n.child(geographicKeywords...))
	d.unit = n.unit(1)
	conversion := n
	if c := n.child("CONVERSION"); c != nil {
		conversion = c
	}
	name := conversion.child("PROJECTION", "METHOD").text(0)
	// WKT 1 cannot express Web Mercator, so writers add a PROJ string or only name it.
	hint := strings.Join(strings.Fields(n.child("EXTENSION").text(1)), " ")
	key := nameKey(d.name)
	saysWeb := d.code == webMercatorCode ||
		strings.Contains(hint, "+a=6378137 +b=6378137") ||
		strings.Contains(key, "pseudomercator") ||
		strings.Contains(key, "webmercator")
	if strings.HasPrefix(nameKey(name), "mercator") && saysWeb {
		name = "webmerc"
		d.datum = WGS84().d.datum
	}
	if err := d.setMethod(name); err != nil {
		return err
	}
	for _, p := range conversion.all("PARAMETER") {
		unitSizes := [3]float64{angle: degrees(p.unit(angleUnit * projection.Radian)), ratio: p.unit(1), length: p.unit(d.unit)}
		if err := d.setParameter(p.text(0), p.number(1), unitSizes); err != nil {
			return err
		}
	}
	axes := ""
	for _, a := range n.all("AXIS") {
		axes += fmt.Sprintf("%.1s", strings.ToLower(a.text(1)))
	}
	return d.checkAxes(axes)
}

// readWKT reads the datum of a geographic system, and returns the system's unit in degrees.
func (d *datum) readWKT(system *node) float64 {
	n := system.child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE")
	d.name = n.text(0)
	d.code = n.epsg()
	d.baseName = system.text(0)
	el := n.child("SPHEROID", "ELLIPSOID")
	d.ellipsoidName = el.text(0)
	d.ellipsoid = projection.Ellipsoid{SemiMajorM: el.number(1) * el.unit(1), InverseFlattening: el.number(2)}
	unit := system.unit(projection.Radian)
	if m := system.child("PRIMEM", "PRIMEMERIDIAN"); m != nil {
		d.meridianDeg = m.number(1) // WKT 1, as written in practice, has degrees here whatever the unit
		if system.keyword != "GEOGCS" {
			d.meridianDeg *= degrees(m.unit(unit))
		}
	}
	if s := n.child("TOWGS84"); s != nil {
		d.setShift(parseNumbers(s.values))
	}
	return degrees(unit)
}

func parseNumbers(texts []string) (values []float64) {
	for _, t := range texts {
		values = append(values, parseNumber(t))
	}
	return values
}

// degrees converts a unit from radians, undoing the rounding with which files write a degree or a grad.
func degrees(radians float64) float64 {
	v := radians / projection.Radian
	for _, exact := range []float64{1, 0.9} {
		if math.Abs(v-exact) < 1e-5 {
			return exact
		}
	}
	return v
}

var shiftParameters = [7]string{
	"X-axis translation", "Y-axis translation", "Z-axis translation",
	"X-axis rotation", "Y-axis rotation", "Z-axis rotation", "Scale difference",
}

// bind takes the shift of a bound system. One by grid file leaves the registered shift in force.
func (d *datum) bind(method string, given map[string]float64) {
	if _, ok := given[nameKey(shiftParameters[0])]; !ok {
		return
	}
	var v [7]float64
	for i, name := range shiftParameters {
		v[i] = given[nameKey(name)]
		isRotation := i >= 3 && i < 6
		if isRotation && strings.Contains(nameKey(method), "coordinateframe") {
			v[i] = -v[i]
		}
	}
	d.setShift(v[:])
}

// WKT returns the system as OGC WKT 1, or "" if it is unknown.
func (c CRS) WKT() string {
	d := c.d
	if d == nil {
		return ""
	}
	quote := func(s string) string { return `"` + strings.ReplaceAll(s, `"`, `""`) + `"` }
	authority := func(code int) string {
		if code == 0 {
			return ""
		}
		return fmt.Sprintf(`,AUTHORITY["EPSG","%d"]`, code)
	}
	shift := ""
	if d.datum.stated {
		for _, v := range d.datum.shift.Values {
			shift += fmt.Sprintf(",%.15g", v)
		}
		shift = ",TOWGS84[" + shift[1:] + "]"
	}
	el := d.datum.ellipsoid
	base := fmt.Sprintf(`DATUM[%s,SPHEROID[%s,%.15g,%.15g]%s%s],PRIMEM[%q,%.15g]`, quote(d.datum.name), quote(d.datum.ellipsoidName),
		el.SemiMajorM, el.InverseFlattening, shift, authority(d.datum.code), d.datum.meridianName(), d.datum.meridianDeg)
	if d.method == nil {
		return fmt.Sprintf(`GEOGCS[%s,%s,UNIT[%q,%.15g]%s]`, quote(d.name), base, d.unitName(), d.unit*projection.Radian, authority(d.code))
	}
	var b strings.Builder
	fmt.Fprintf(&b, `PROJCS[%s,GEOGCS[%s,%s,UNIT["degree",%.15g]],PROJECTION[%q]`, quote(d.name), quote(d.datum.baseName), base, projection.Radian, d.method.wkt1)
	for _, code := range d.method.parameters {
		s := parameters[code].slot
		name := strings.Fields(slotNames[s])[0]
		v := d.values[s]
		if m := d.method.code; s <= originLon && (m == albersCode || m == azimuthalCode || m == hotineACode || m == hotineBCode) {
			name = strings.Fields(slotNames[s])[1] // WKT 1 speaks of their centre
		}
		if s.kind() == length {
			v /= d.unit
		}
		fmt.Fprintf(&b, `,PARAMETER[%q,%.15g]`, name, v)
	}
	fmt.Fprintf(&b, `,UNIT[%q,%.15g]`, d.unitName(), d.unit)
	for _, a := range d.axes() {
		fmt.Fprintf(&b, `,AXIS[%q,%s]`, a.Name, strings.ToUpper(a.Direction))
	}
	return b.String() + authority(d.code) + "]"
}

func (d *datum) meridianName() string {
	if d.meridianDeg == 0 {
		return "Greenwich"
	}
	return "unnamed"
}

func (d *definition) unitName() string {
	switch {
	case d.unit == 1 && d.method == nil:
		return "degree"
	case d.unit == 1:
		return "metre"
	case d.unit == units.FootM:
		return "foot"
	case math.Abs(d.unit-units.SurveyFootM) < 1e-12:
		return "US survey foot"
	}
	return "unnamed"
}
