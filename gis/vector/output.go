package vector

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// Output is a layer to be written. Its rows are streamed, so it may be of any size.
type Output struct {
	Name   string
	CRS    crs.CRS
	Type   string // of every geometry, as GeoJSON names it: Point, LineString, MultiPolygon and so on
	Fields []Field
	// Rows calls write for each feature, and returns its first error. A value is
	// a string, float64, int64 or bool as its field says, or nil or NaN for null.
	// The geometry may be nil, and values may be reused.
	Rows func(write func(g orb.Geometry, values []any) error) error
}

// Field is an attribute of an [Output].
type Field struct {
	Name string
	Kind Kind
}

// Kind is the type of a field's values.
type Kind int

// The kinds of field.
const (
	Text Kind = iota
	Real
	Integer
	Boolean
)

// each checks the rows on their way to write, and turns NaN into nil.
func (o *Output) each(write func(orb.Geometry, []any) error) error {
	row := 0
	return o.Rows(func(g orb.Geometry, values []any) error {
		row++
		err := o.check(g, values)
		if err == nil {
			err = write(g, values)
		}
		if err != nil {
			return fmt.Errorf("layer %s, feature %d: %w", o.Name, row, err)
		}
		return nil
	})
}

func (o *Output) check(g orb.Geometry, values []any) error {
	if len(values) != len(o.Fields) {
		return fmt.Errorf("there are %d values for %d fields", len(values), len(o.Fields))
	}
	if g != nil && g.GeoJSONType() != o.Type {
		return fmt.Errorf("a %s is not a %s", g.GeoJSONType(), o.Type)
	}
	for i, value := range values {
		kind := o.Fields[i].Kind
		fits := value == nil
		switch v := value.(type) {
		case string:
			fits = kind == Text
		case int64:
			fits = kind == Integer
		case bool:
			fits = kind == Boolean
		case float64:
			fits = kind == Real && !math.IsInf(v, 0)
			if math.IsNaN(v) {
				values[i] = nil
			}
		}
		if !fits {
			return fmt.Errorf("%v does not suit the field %s", value, o.Fields[i].Name)
		}
	}
	return nil
}
