package locate

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// column is a field of site.Site that a sites table may fill: one with an in tag.
type column struct {
	name      string
	index     []int
	element   int // of an array field, or -1
	low, high float64
	aboveLow  bool // the low limit itself is excluded
}

var inputColumns = findInputColumns()

func findInputColumns() (columns []column) {
	for _, f := range reflect.VisibleFields(reflect.TypeFor[site.Site]()) {
		if f.Tag.Get("in") == "" {
			continue
		}
		name, _, _ := strings.Cut(f.Tag.Get("col"), ",")
		c := column{
			name:     name,
			index:    f.Index,
			element:  -1,
			low:      limit(f, "above", limit(f, "min", math.Inf(-1))),
			high:     limit(f, "max", math.Inf(1)),
			aboveLow: f.Tag.Get("above") != "",
		}
		if f.Type.Kind() != reflect.Array {
			columns = append(columns, c)
			continue
		}
		for element := range f.Type.Len() {
			c.element = element
			c.name = strings.ReplaceAll(name, "#", strconv.Itoa(element+1))
			columns = append(columns, c)
		}
	}
	return columns
}

// limit returns the number in one of a field's tags, or otherwise if it has no such tag.
func limit(f reflect.StructField, tag string, otherwise float64) float64 {
	x, err := strconv.ParseFloat(f.Tag.Get(tag), 64)
	if err != nil {
		return otherwise
	}
	return x
}

// KnownColumns returns the columns of a sites table that have a meaning.
func KnownColumns() []string {
	names := []string{"site_id", "name"}
	for _, c := range inputColumns {
		names = append(names, c.name)
	}
	return slices.Concat(names, lonColumns, latColumns, gridColumns)
}

// fill sets the field from a cell. A cell that cannot be read is an error; an
// impossible value fails the site alone. The table's lengths are in units of unitM.
func (c *column) fill(s *site.Site, t *table.Table, row, col int, unitM float64) error {
	v := reflect.ValueOf(s).Elem().FieldByIndex(c.index)
	if c.element >= 0 {
		v = v.Index(c.element)
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(t.Text(row, col))
		return nil
	case reflect.Bool:
		value, _, err := t.Bool(row, col)
		v.SetBool(value)
		return err
	}
	x, err := t.Number(row, col)
	if err != nil || math.IsNaN(x) {
		return err
	}
	isLength := strings.HasSuffix(c.name, "_m")
	if unitM != 1 && isLength && !cellSaysMetres(t.Text(row, col)) {
		x *= unitM
	}
	if v.CanFloat() {
		v.SetFloat(x)
	} else if x == math.Trunc(x) && math.Abs(x) < math.MaxInt32 {
		v.SetInt(int64(x))
	} else {
		return t.Errorf(row, col, "%q is not a whole number", t.Text(row, col))
	}
	if fault := c.fault(x); fault != "" {
		s.Fail(c.name+" is "+fault, "row %d gives %g", t.Line(row), x)
	}
	return nil
}

func cellSaysMetres(cell string) bool { return strings.HasSuffix(cell, "m") }

// fault says how a value lies outside the limits of the column, or returns "".
func (c *column) fault(x float64) string {
	switch {
	case x < 0 && c.low >= 0:
		return "negative"
	case x < c.low:
		return fmt.Sprintf("below %g", c.low)
	case x == c.low && c.aboveLow:
		return fmt.Sprintf("not above %g", c.low)
	case x > c.high:
		return fmt.Sprintf("above %g, which is not credible", c.high)
	}
	return ""
}

// lengthUnit returns the metres in the unit of a table's heads and lengths.
func lengthUnit(name string) (metres float64, ok bool) {
	switch strings.ToLower(name) {
	case "", "m", "metre", "metres", "meter", "meters":
		return 1, true
	case "ft", "foot", "feet":
		return 0.3048, true // the international foot
	}
	return 0, false
}
