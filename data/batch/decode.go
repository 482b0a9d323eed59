package batch

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/bitutil"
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
	return DecodeRows[T](rec, appendRange(nil, 0, rec.NumRows()))
}

func appendRange(indices []int, from, to int64) []int {
	indices = slices.Grow(indices, int(to-from))
	for i := from; i < to; i++ {
		indices = append(indices, int(i))
	}
	return indices
}

// DecodeRows is [Decode] for the wanted rows alone, in the order given.
func DecodeRows[T any](rec arrow.Record, wanted []int) ([]T, error) {
	for _, row := range wanted {
		if row < 0 || int64(row) >= rec.NumRows() {
			return nil, fmt.Errorf("there is no row %d among %d", row, rec.NumRows())
		}
	}
	rows := make([]T, len(wanted))
	p := planOf[T]()
	if len(rows) == 0 {
		return rows, nil
	}
	sources := make([]arrow.Array, len(p.columns))
	for i := range p.columns {
		c := &p.columns[i]
		if found := rec.Schema().FieldIndices(c.field.Name); len(found) > 0 {
			sources[i] = rec.Column(found[0])
			if !c.fits(sources[i].DataType()) {
				return nil, c.misfit(sources[i])
			}
		}
	}
	for from := 0; from < len(rows); from += blockRows {
		to := min(from+blockRows, len(rows))
		for i, src := range sources {
			c := &p.columns[i]
			if dst := cellsOf(rows[from:to], c.offset); src == nil {
				c.blank(dst)
			} else if !c.decode(dst, src, wanted[from:to]) {
				return nil, c.misfit(src)
			}
		}
	}
	return rows, nil
}

// fits takes either kind of list, since Parquet keeps no fixed size.
func (c *column) fits(t arrow.DataType) bool {
	if want, ok := c.field.Type.(arrow.ListLikeType); ok {
		list, ok := t.(arrow.ListLikeType)
		return ok && arrow.TypeEqual(list.Elem(), want.Elem())
	}
	return arrow.TypeEqual(t, c.field.Type)
}

func (c *column) misfit(src arrow.Array) error {
	return fmt.Errorf("column %s holds %v, which does not fit %v", c.field.Name, src.DataType(), c.field.Type)
}

// decode fills dst from some rows of src, and reports whether any lists were of the right length.
func (c *column) decode(dst cells, src arrow.Array, rows []int) bool {
	switch src := src.(type) {
	case *array.Float64:
		decodeFloats(dst, src, src.Float64Values(), rows)
	case *array.Float32:
		decodeFloats(dst, src, src.Float32Values(), rows)
	case *array.String:
		decodeStrings(dst, src, rows)
	case *array.Binary:
		for i, row := range rows {
			if src.IsValid(row) {
				*at[[]byte](dst, i) = bytes.Clone(src.Value(row))
			}
		}
	case *array.Boolean:
		for i, row := range rows {
			*at[bool](dst, i) = src.IsValid(row) && src.Value(row)
		}
	case *array.Int32:
		decodeInts(dst, c.kind, src, src.Int32Values(), rows)
	case *array.Int64:
		decodeInts(dst, c.kind, src, src.Int64Values(), rows)
	case *array.Uint64:
		decodeInts(dst, c.kind, src, src.Uint64Values(), rows)
	case array.ListLike:
		return c.decodeList(dst, src, rows)
	}
	return true
}

func (c *column) decodeList(dst cells, src array.ListLike, rows []int) bool {
	switch elements := src.ListValues().(type) {
	case *array.String:
		decodeLists[string](c, dst, src, rows)
	case *array.Float32:
		return decodeArrays(dst, c.length, src, elements.Float32Values(), rows)
	case *array.Float64:
		if c.length > 0 {
			return decodeArrays(dst, c.length, src, elements.Float64Values(), rows)
		}
		decodeLists[float64](c, dst, src, rows)
	}
	return true
}

// decodeLists decodes the elements of some lists at once and divides them among the rows.
func decodeLists[V any](c *column, dst cells, src array.ListLike, rows []int) {
	var elements []int
	for _, row := range rows {
		start, end := src.ValueOffsets(row)
		elements = appendRange(elements, start, end)
	}
	flat := make([]V, len(elements))
	c.decode(sliceCells(flat), src.ListValues(), elements)
	for i, row := range rows {
		if start, end := src.ValueOffsets(row); end > start {
			*at[[]V](dst, i) = flat[: end-start : end-start]
			flat = flat[end-start:]
		}
	}
}

func decodeArrays[V float](dst cells, length int, src array.ListLike, values []V, rows []int) bool {
	elements := src.ListValues()
	nulls := elements.NullN() > 0
	for i, row := range rows {
		start, end := src.ValueOffsets(row)
		if int(end-start) != length {
			return false
		}
		to := arrayAt[V](dst, i, length)
		copy(to, values[start:end])
		for k := 0; nulls && k < length; k++ {
			if elements.IsNull(int(start) + k) {
				to[k] = V(math.NaN())
			}
		}
	}
	return true
}

func decodeStrings(dst cells, src *array.String, rows []int) {
	if src.NullN() == src.Len() || decodeFewStrings(dst, src, rows) {
		return
	}
	size := 0
	for _, row := range rows {
		size += src.ValueLen(row)
	}
	// One allocation serves all the rows.
	var all strings.Builder
	all.Grow(size)
	for i, row := range rows {
		if start := all.Len(); src.IsValid(row) {
			all.WriteString(src.Value(row))
			*at[string](dst, i) = all.String()[start:]
		}
	}
}

// decodeFewStrings gives up unless the rows hold only a few distinct texts. They then
// share those, so that a row that is kept does not keep the text of all the others.
func decodeFewStrings(dst cells, src *array.String, rows []int) bool {
	const mostDistinct = 8
	names := make([]string, 0, mostDistinct)
	for i, row := range rows {
		if src.IsNull(row) {
			continue
		}
		k := slices.Index(names, src.Value(row))
		if k < 0 && len(names) == mostDistinct {
			return false
		} else if k < 0 {
			k = len(names)
			names = append(names, strings.Clone(src.Value(row)))
		}
		*at[string](dst, i) = names[k]
	}
	return true
}

func decodeFloats[V float](dst cells, src arrow.Array, values []V, rows []int) {
	nulls := src.NullN()
	valid := src.NullBitmapBytes()
	offset := src.Data().Offset()
	if nulls == src.Len() {
		fillNaN[V](dst, 1)
		return
	}
	for i, row := range rows {
		v := values[row]
		if nulls > 0 && bitutil.BitIsNotSet(valid, offset+row) {
			v = V(math.NaN())
		}
		*at[V](dst, i) = v
	}
}

func decodeInts[From integer](dst cells, kind reflect.Kind, src arrow.Array, values []From, rows []int) {
	switch kind {
	case reflect.Int8, reflect.Uint8:
		storeInts[int8](dst, src, values, rows)
	case reflect.Int16, reflect.Uint16:
		storeInts[int16](dst, src, values, rows)
	case reflect.Int32, reflect.Uint32:
		storeInts[int32](dst, src, values, rows)
	case reflect.Int:
		storeInts[int](dst, src, values, rows)
	default:
		storeInts[int64](dst, src, values, rows)
	}
}

func storeInts[To, From integer](dst cells, src arrow.Array, values []From, rows []int) {
	nulls := src.NullN() > 0
	for i, row := range rows {
		if !nulls || src.IsValid(row) {
			*at[To](dst, i) = To(values[row])
		}
	}
}
