package crs

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/crs/internal/projection"
)

// jsonObject is any object of PROJJSON. They share so many members that one
// type reads and writes them all.
type jsonObject struct {
	Schema            string        `json:"$schema,omitempty"`
	Type              string        `json:"type,omitempty"`
	Name              string        `json:"name,omitempty"`
	Components        []*jsonObject `json:"components,omitempty"`
	Source            *jsonObject   `json:"source_crs,omitempty"`
	Target            *jsonObject   `json:"target_crs,omitempty"`
	Transformation    *jsonObject   `json:"transformation,omitempty"`
	Base              *jsonObject   `json:"base_crs,omitempty"`
	Datum             *jsonObject   `json:"datum,omitempty"`
	Ensemble          *jsonObject   `json:"datum_ensemble,omitempty"`
	Ellipsoid         *jsonObject   `json:"ellipsoid,omitempty"`
	SemiMajor         *measure      `json:"semi_major_axis,omitempty"`
	SemiMinor         *measure      `json:"semi_minor_axis,omitempty"`
	Radius            *measure      `json:"radius,omitempty"`
	InverseFlattening float64       `json:"inverse_flattening,omitempty"`
	Meridian          *jsonObject   `json:"prime_meridian,omitempty"`
	Longitude         *measure      `json:"longitude,omitempty"`
	Conversion        *jsonObject   `json:"conversion,omitempty"`
	Method            *jsonObject   `json:"method,omitempty"`
	Parameters        []*jsonObject `json:"parameters,omitempty"`
	Value             any           `json:"value,omitempty"`
	System            *jsonObject   `json:"coordinate_system,omitempty"`
	Subtype           string        `json:"subtype,omitempty"`
	Axes              []*jsonObject `json:"axis,omitempty"`
	Abbreviation      string        `json:"abbreviation,omitempty"`
	Direction         string        `json:"direction,omitempty"`
	Unit              any           `json:"unit,omitempty"`
	ID                *jsonID       `json:"id,omitempty"`
}

type jsonID struct {
	Authority string `json:"authority"`
	Code      any    `json:"code"`
}

// measure is a length in metres or an angle in degrees. PROJJSON gives it as a
// bare number, or with a unit.
type measure float64

func (m *measure) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return json.Unmarshal(data, (*float64)(m))
	}
	var given struct {
		Value float64
		Unit  any
	}
	err := json.Unmarshal(data, &given)
	*m = measure(given.Value * unitSize(given.Unit))
	return err
}

// unitSize returns the size of a unit in metres, degrees or unity.
func unitSize(unit any) float64 {
	u, ok := unit.(map[string]any)
	if !ok {
		if unit == nil || unit == "metre" || unit == "degree" || unit == "unity" {
			return 1
		}
		return math.Inf(1)
	}
	factor, _ := u["conversion_factor"].(float64)
	if u["type"] == "AngularUnit" {
		return degrees(factor)
	}
	return factor
}

func (o *jsonObject) epsg() int {
	if o.ID == nil || !strings.EqualFold(o.ID.Authority, "EPSG") {
		return 0
	}
	code, _ := strconv.Atoi(fmt.Sprint(o.ID.Code))
	return code
}

func (o *jsonObject) number() float64 { return parseNumber(fmt.Sprint(o.Value)) }

// orEmpty lets a missing member read as an empty one.
func (o *jsonObject) orEmpty() *jsonObject { return cmp.Or(o, &jsonObject{}) }

func parsePROJJSON(text string) (CRS, error) {
	var root jsonObject
	if err := json.Unmarshal([]byte(text), &root); err != nil {
		return CRS{}, fmt.Errorf("the PROJJSON of the coordinate system is damaged: %w; export the file again", err)
	}
	if code := root.epsg(); code != 0 && root.System == nil {
		return FromEPSG(code)
	}
	d := &definition{values: unset()}
	if err := d.readJSON(&root); err != nil {
		return CRS{}, fmt.Errorf("coordinate system %q: %w", d.name, err)
	}
	return d.identify()
}

func (d *definition) readJSON(o *jsonObject) error {
	d.name = o.Name
	d.code = o.epsg()
	axes := ""
	for i, a := range o.System.orEmpty().Axes {
		axes += fmt.Sprintf("%.1s", a.orEmpty().Direction)
		if i == 0 {
			d.unit = unitSize(a.orEmpty().Unit)
		} else {
			break
		}
	}
	switch {
	case len(o.Components) > 0:
		return d.readJSON(o.Components[0].orEmpty())
	case o.Source != nil:
		err := d.readJSON(o.Source)
		given := map[string]float64{}
		for _, p := range o.Transformation.orEmpty().Parameters {
			p = p.orEmpty()
			v := p.number() * unitSize(p.Unit)
			switch key := nameKey(p.Name); {
			case strings.HasSuffix(key, "rotation"):
				v *= 3600
			case key == "scaledifference":
				v *= 1e6
			}
			given[nameKey(p.Name)] = math.Round(v*1e8) / 1e8
		}
		d.datum.bind(o.Transformation.orEmpty().Method.orEmpty().Name, given)
		return err
	case o.Base != nil:
		d.datum.readJSON(o.Base)
		if err := d.setMethod(o.Conversion.orEmpty().Method.orEmpty().Name); err != nil {
			return err
		}
		for _, p := range o.Conversion.Parameters {
			p = p.orEmpty()
			if err := d.setParameter(p.Name, p.number()*unitSize(p.Unit), [3]float64{1, 1, 1}); err != nil {
				return err
			}
		}
		return d.checkAxes(axes)
	case o.System.orEmpty().Subtype == "ellipsoidal":
		d.datum.readJSON(o)
		return nil
	}
	return fmt.Errorf("its type %q is neither geographic nor projected; assign the real system with ogr2ogr -a_srs", o.Type)
}

func (d *datum) readJSON(system *jsonObject) {
	o := cmp.Or(system.Datum, system.Ensemble).orEmpty()
	el := o.Ellipsoid.orEmpty()
	d.name = o.Name
	d.code = o.epsg()
	d.baseName = system.Name
	d.ellipsoidName = el.Name
	if major := cmp.Or(el.SemiMajor, el.Radius); major != nil {
		d.setAxes(float64(*major), float64(*cmp.Or(el.SemiMinor, major)))
	}
	if el.InverseFlattening != 0 {
		d.ellipsoid.InverseFlattening = el.InverseFlattening
	}
	if lon := o.Meridian.orEmpty().Longitude; lon != nil {
		d.meridianDeg = float64(*lon)
	}
}

// PROJJSON returns the system as PROJJSON, as GeoParquet needs it, or "null" if it is unknown.
func (c CRS) PROJJSON() string {
	if c.d == nil {
		return "null"
	}
	o := c.d.json()
	if c.d.datum.stated {
		const (
			positionVectorCode      = 9606
			firstShiftParameterCode = 8605
		)
		t := &jsonObject{Name: "To WGS 84", Method: &jsonObject{Name: "Position Vector transformation (geog2D domain)", ID: epsgID(positionVectorCode)}}
		units := []any{"metre", jsonUnit("AngularUnit", "arc-second", projection.Radian/3600), jsonUnit("ScaleUnit", "parts per million", 1e-6)}
		for i, v := range c.d.datum.shift.Values {
			t.Parameters = append(t.Parameters, &jsonObject{Name: shiftParameters[i], Value: v, Unit: units[i/3], ID: epsgID(firstShiftParameterCode + i)})
		}
		o = &jsonObject{Type: "BoundCRS", Source: o, Target: WGS84().d.json(), Transformation: t}
	}
	o.Schema = "https://proj.org/schemas/v0.5/projjson.schema.json"
	text, _ := json.Marshal(o) // every number was checked to be finite
	return string(text)
}

func (d *definition) json() *jsonObject {
	el := &jsonObject{Name: cmp.Or(d.datum.ellipsoidName, "unnamed"), InverseFlattening: d.datum.ellipsoid.InverseFlattening}
	el.SemiMajor = new(measure(d.datum.ellipsoid.SemiMajorM))
	if el.InverseFlattening == 0 {
		el.Radius = el.SemiMajor
		el.SemiMajor = nil
	}
	frame := &jsonObject{
		Type:      "GeodeticReferenceFrame",
		Name:      strings.TrimSuffix(d.datum.name, " ensemble"),
		Ellipsoid: el,
		ID:        epsgID(d.datum.code),
	}
	if d.datum.meridianDeg != 0 {
		frame.Meridian = &jsonObject{Name: d.datum.meridianName(), Longitude: new(measure(d.datum.meridianDeg))}
	}
	o := &jsonObject{
		Type:   "GeographicCRS",
		Name:   d.name,
		Datum:  frame,
		System: &jsonObject{Subtype: "ellipsoidal", Axes: d.axes()},
		ID:     epsgID(d.code),
	}
	if d.method == nil {
		return o
	}
	base := definition{name: cmp.Or(d.datum.baseName, "unnamed"), datum: d.datum, unit: 1, northFirst: true}
	o.Type = "ProjectedCRS"
	o.Base = base.json()
	o.Datum = nil
	o.System.Subtype = "Cartesian"
	o.Conversion = &jsonObject{Name: d.name, Method: &jsonObject{Name: d.method.name, ID: epsgID(d.method.code)}}
	for _, code := range d.method.parameters {
		p := parameters[code]
		unit := [...]string{angle: "degree", ratio: "unity", length: "metre"}[p.slot.kind()]
		o.Conversion.Parameters = append(o.Conversion.Parameters, &jsonObject{Name: p.name, Value: d.values[p.slot], Unit: unit, ID: epsgID(code)})
	}
	return o
}

// axes returns the axes in their registered order.
func (d *definition) axes() []*jsonObject {
	x := &jsonObject{Name: "Easting", Abbreviation: "E", Direction: "east"}
	y := &jsonObject{Name: "Northing", Abbreviation: "N", Direction: "north"}
	unit := jsonUnit("LinearUnit", d.unitName(), d.unit)
	switch {
	case d.method == nil:
		x.Name = "Geodetic longitude"
		x.Abbreviation = "Lon"
		y.Name = "Geodetic latitude"
		y.Abbreviation = "Lat"
		unit = jsonUnit("AngularUnit", d.unitName(), d.unit*projection.Radian)
	case d.method.code == southOrientatedCode:
		x = &jsonObject{Name: "Westing", Abbreviation: "Y", Direction: "west"}
		y = &jsonObject{Name: "Southing", Abbreviation: "X", Direction: "south"}
	}
	x.Unit = unit
	y.Unit = unit
	if d.northFirst {
		return []*jsonObject{y, x}
	}
	return []*jsonObject{x, y}
}

func jsonUnit(kind, name string, factor float64) any {
	if name == "metre" || name == "degree" {
		return name
	}
	return map[string]any{"type": kind, "name": name, "conversion_factor": factor}
}

func epsgID(code int) *jsonID {
	if code == 0 {
		return nil
	}
	return &jsonID{Authority: "EPSG", Code: code}
}
