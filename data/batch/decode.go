package batch

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// Blank returns a T whose tagged floats are all NaN, which encodes as null.
func Blank[T any]() T {
	row := make([]T, 1)
	for _, c := range planOf[T]().columns {
		c.blank(cellsOf(row, c.offset))
	}
	return row[0]
}

func (c *column) blank(dst cells) {
	switch {
	case c.field.Type.ID() == arrow.LIST:
	case c.kind == reflect.Float64:
		fillNaN[float64](dst, max(c.length, 1))
	case c.kind == reflect.Float32:
		fillNaN[float32](dst, max(c.length, 1))
	}
}

func fillNaN[V float](dst cells, length int) {
	for i := range dst.n {
		values := arrayAt[V](dst, i, length)
		for j := range values {
			values[j] = V(math.NaN())
		}
	}
}

// Decode returns the rows of rec, which share no memory with it. Columns are
// matched by name: those that T lacks are ignored, and fields that rec lacks
// stay as in [Blank]. A column of another type than its field is an error.
func Decode[T any](rec arrow.Record) ([]T, error) {
	rows := make([]T, rec.NumRows())
	if len(rows) == 0 {
		return rows, nil
	}
	type doubleColumn struct {
		offset uintptr
		src    *array.Float64
	}
	var doubles []doubleColumn
	p := planOf[T]()
	for i := range p.columns {
		c := &p.columns[i]
		dst, found := cellsOf(rows, c.offset), rec.Schema().FieldIndices(c.field.Name)
		if len(found) == 0 {
			c.blank(dst)
			continue
		}
		src := rec.Column(found[0])
		if a, ok := src.(*array.Float64); ok && c.field.Type.ID() == arrow.FLOAT64 {
			doubles = append(doubles, doubleColumn{c.offset, a})
		} else if !c.decode(dst, src) {
			return nil, fmt.Errorf("column %s holds %v, which does not fit %v", c.field.Name, src.DataType(), c.field.Type)
		}
	}
	for from := 0; from < len(rows); from += blockRows {
		block := rows[from:min(from+blockRows, len(rows))]
		for _, d := range doubles {
			decodeFloats(cellsOf(block, d.offset), d.src, d.src.Float64Values(), from)
		}
	}
	return rows, nil
}

// decode reports whether src fits the column.
func (c *column) decode(dst cells, src arrow.Array) bool {
	if _, ok := c.field.Type.(arrow.ListLikeType); ok {
		list, ok := src.(array.ListLike)
		return ok && c.decodeList(dst, list)
	}
	if !arrow.TypeEqual(src.DataType(), c.field.Type) {
		return false
	}
	switch src := src.(type) {
	case *array.String:
		decodeStrings(dst, src)
	case *array.Binary:
		for i := range dst.n {
			if src.IsValid(i) {
				*at[[]byte](dst, i) = bytes.Clone(src.Value(i))
			}
		}
	case *array.Boolean:
		for i := range dst.n {
			*at[bool](dst, i) = src.IsValid(i) && src.Value(i)
		}
	case *array.Float32:
		decodeFloats(dst, src, src.Float32Values(), 0)
	case *array.Float64:
		decodeFloats(dst, src, src.Float64Values(), 0)
	case *array.Int32:
		decodeInts(dst, c.kind, src, src.Int32Values())
	case *array.Int64:
		decodeInts(dst, c.kind, src, src.Int64Values())
	case *array.Uint64:
		decodeInts(dst, c.kind, src, src.Uint64Values())
	}
	return true
}

// decodeList takes either kind of list, since Parquet keeps no fixed size.
func (c *column) decodeList(dst cells, src array.ListLike) bool {
	want := c.field.Type.(arrow.ListLikeType).Elem()
	if !arrow.TypeEqual(src.ListValues().DataType(), want) {
		return false
	}
	element := &column{field: arrow.Field{Type: want}, kind: c.kind}
	switch c.kind {
	case reflect.String:
		return spread[string](dst, src, element, c.length)
	case reflect.Float32:
		return spread[float32](dst, src, element, c.length)
	default:
		return spread[float64](dst, src, element, c.length)
	}
}

// spread decodes the elements of a list column at once and deals them to the rows.
func spread[V any](dst cells, src array.ListLike, element *column, length int) bool {
	first, _ := src.ValueOffsets(0)
	_, last := src.ValueOffsets(dst.n - 1)
	flat := make([]V, last-first)
	if len(flat) > 0 {
		element.decode(sliceCells(flat), array.NewSlice(src.ListValues(), first, last))
	}
	for i := range dst.n {
		start, end := src.ValueOffsets(i)
		switch values := flat[start-first : end-first : end-first]; {
		case length == 0 && len(values) > 0:
			*at[[]V](dst, i) = values
		case length != len(values):
			return false
		case length > 0:
			copy(arrayAt[V](dst, i, length), values)
		}
	}
	return true
}

func decodeStrings(dst cells, src *array.String) {
	// One copy serves the whole column.
	var all strings.Builder
	all.Write(src.ValueBytes())
	text, offsets := all.String(), src.ValueOffsets()
	for i := range dst.n {
		if src.IsValid(i) {
			*at[string](dst, i) = text[offsets[i]-offsets[0] : offsets[i+1]-offsets[0]]
		}
	}
}

func decodeFloats[V float](dst cells, src arrow.Array, values []V, from int) {
	nulls := src.NullN() > 0
	for i, v := range values[from : from+dst.n] {
		if nulls && src.IsNull(from+i) {
			v = V(math.NaN())
		}
		*at[V](dst, i) = v
	}
}

func decodeInts[From integer](dst cells, kind reflect.Kind, src arrow.Array, values []From) {
	switch kind {
	case reflect.Int8, reflect.Uint8:
		storeInts[int8](dst, src, values)
	case reflect.Int16, reflect.Uint16:
		storeInts[int16](dst, src, values)
	case reflect.Int32, reflect.Uint32:
		storeInts[int32](dst, src, values)
	case reflect.Int:
		storeInts[int](dst, src, values)
	default:
		storeInts[int64](dst, src, values)
	}
}

func storeInts[To, From integer](dst cells, src arrow.Array, values []From) {
	nulls := src.NullN() > 0
	for i, v := range values {
		if !nulls || src.IsValid(i) {
			*at[To](dst, i) = To(v)
		}
	}
}
