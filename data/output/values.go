package output

import (
	"math"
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
		return appendValues(dst, column, from, to, levels{repetition: 0, definition: 1, column: col})
	}
	for row := from; row < to; row++ {
		switch start, end := list.ValueOffsets(row); {
		case list.IsNull(row):
			dst = append(dst, parquet.Value{}.Level(0, nullList, col))
		case start == end:
			dst = append(dst, parquet.Value{}.Level(0, emptyList, col))
		default:
			first := len(dst)
			dst = appendValues(dst, list.ListValues(), int(start), int(end), levels{repetition: 1, definition: element, column: col})
			dst[first] = dst[first].Level(0, dst[first].DefinitionLevel(), col)
		}
	}
	return dst
}

// levels place a value that is not null; a null is one level less defined.
type levels struct{ repetition, definition, column int }

func appendValues(dst []parquet.Value, column arrow.Array, from, to int, l levels) []parquet.Value {
	null := parquet.Value{}.Level(l.repetition, l.definition-1, l.column)
	if doubles, ok := column.(*array.Float64); ok {
		return appendDoubles(dst, doubles, from, to, null, l)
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

// appendDoubles is appendValues for the type that most columns have, without a
// type switch for each value. BenchmarkWrite measures it.
func appendDoubles(dst []parquet.Value, a *array.Float64, from, to int, null parquet.Value, l levels) []parquet.Value {
	hasNulls := a.NullN() > 0
	for i, v := range a.Float64Values()[from:to] {
		if math.IsNaN(v) || (hasNulls && a.IsNull(from+i)) {
			dst = append(dst, null)
		} else {
			dst = append(dst, parquet.DoubleValue(v).Level(l.repetition, l.definition, l.column))
		}
	}
	return dst
}

func valueAt(column arrow.Array, i int) parquet.Value {
	if column.IsNull(i) {
		return parquet.Value{}
	}
	switch a := column.(type) {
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
