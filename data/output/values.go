package output

import (
	"math"
	"reflect"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/parquet-go/parquet-go"
)

// Definition levels of an optional list of optional elements.
const (
	nullList = iota
	emptyList
	nullElement
	element
)

// appendColumn turns some rows of an Arrow column into Parquet values.
func appendColumn(dst []parquet.Value, column arrow.Array, from, to, col int) []parquet.Value {
	list, ok := column.(array.ListLike)
	if !ok {
		return appendValues(dst, column, from, to, levels{0, 1, col})
	}
	for row := from; row < to; row++ {
		switch start, end := list.ValueOffsets(row); {
		case list.IsNull(row):
			dst = append(dst, parquet.Value{}.Level(0, nullList, col))
		case start == end:
			dst = append(dst, parquet.Value{}.Level(0, emptyList, col))
		default:
			first := len(dst)
			dst = appendValues(dst, list.ListValues(), int(start), int(end), levels{1, element, col})
			dst[first] = dst[first].Level(0, dst[first].DefinitionLevel(), col)
		}
	}
	return dst
}

// levels place a value that is not null; a null is one level less defined.
type levels struct{ repetition, definition, column int }

func appendValues(dst []parquet.Value, column arrow.Array, from, to int, l levels) []parquet.Value {
	null := parquet.Value{}.Level(l.repetition, l.definition-1, l.column)
	if a, ok := column.(*array.Float64); ok && doubleField.Type == reflect.TypeFor[uint64]() {
		return appendDoubles(dst, a, from, to, null, parquet.DoubleValue(0).Level(l.repetition, l.definition, l.column))
	}
	for i := from; i < to; i++ {
		if v := valueAt(column, i); v.IsNull() {
			dst = append(dst, null)
		} else {
			dst = append(dst, v.Level(l.repetition, l.definition, l.column))
		}
	}
	return dst
}

// doubleField is where a parquet.Value keeps a number. Should a later version
// of the library keep it elsewhere, doubles take the path of the other types.
var doubleField, _ = reflect.TypeFor[parquet.Value]().FieldByName("u64")

// appendDoubles copies a ready value and overwrites its number. Building each
// value through the library took most of the time of writing a table.
func appendDoubles(dst []parquet.Value, a *array.Float64, from, to int, null, zero parquet.Value) []parquet.Value {
	nulls := a.NullN() > 0
	for i, v := range a.Float64Values()[from:to] {
		if math.IsNaN(v) || nulls && a.IsNull(from+i) {
			dst = append(dst, null)
			continue
		}
		dst = append(dst, zero)
		*(*float64)(unsafe.Add(unsafe.Pointer(&dst[len(dst)-1]), doubleField.Offset)) = v
	}
	return dst
}

func valueAt(column arrow.Array, i int) parquet.Value {
	if column.IsNull(i) {
		return parquet.Value{}
	}
	switch a := column.(type) {
	case *array.Float64:
		if v := a.Value(i); !math.IsNaN(v) {
			return parquet.DoubleValue(v)
		}
	case *array.Float32:
		if v := a.Value(i); !math.IsNaN(float64(v)) {
			return parquet.FloatValue(v)
		}
	case *array.Int32:
		return parquet.Int32Value(a.Value(i))
	case *array.Int64:
		return parquet.Int64Value(a.Value(i))
	case *array.Uint64:
		return parquet.Int64Value(int64(a.Value(i)))
	case *array.Boolean:
		return parquet.BooleanValue(a.Value(i))
	case *array.String:
		text := a.Value(i)
		return parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(text), len(text)))
	case *array.Binary:
		return parquet.ByteArrayValue(a.Value(i))
	}
	return parquet.Value{}
}
