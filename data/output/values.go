package output

import (
	"math"
	"slices"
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

// place sets the levels of a value where it lies, which is faster than
// Value.Level's copy. BenchmarkWrite measures it.
func (l levels) place(v *parquet.Value) {
	v.SetRepetitionLevel(l.repetition)
	v.SetDefinitionLevel(l.definition)
	v.SetColumnIndex(l.column)
}

func appendValues(dst []parquet.Value, column arrow.Array, from, to int, l levels) []parquet.Value {
	first := len(dst)
	dst = slices.Grow(dst, to-from)[:first+to-from]
	values := dst[first:]
	null := parquet.Value{}.Level(l.repetition, l.definition-1, l.column)
	if doubles, ok := column.(*array.Float64); ok {
		fillDoubles(values, doubles, from, null, l)
		return dst
	}
	for i := range values {
		values[i] = valueAt(column, from+i)
		if values[i].IsNull() {
			values[i] = null
		} else {
			l.place(&values[i])
		}
	}
	return dst
}

// fillDoubles serves the type that most columns have, without a type switch for each value.
func fillDoubles(values []parquet.Value, a *array.Float64, from int, null parquet.Value, l levels) {
	hasNulls := a.NullN() > 0
	for i, v := range a.Float64Values()[from:][:len(values)] {
		if math.IsNaN(v) || (hasNulls && a.IsNull(from+i)) {
			values[i] = null
		} else {
			values[i] = parquet.DoubleValue(v)
			l.place(&values[i])
		}
	}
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
