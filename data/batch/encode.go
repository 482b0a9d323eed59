package batch

import (
	"bytes"
	"math"
	"reflect"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/bitutil"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// Encode returns rows as one record, which shares no memory with them.
func Encode[T any](rows []T) arrow.Record {
	p := planOf[T]()
	arrays := make([]arrow.Array, len(p.columns))
	doubles := gatherDoubles(rows, p.columns)
	var zeros []byte // the bitmap and the values of every column that is all null
	for i := range p.columns {
		switch c := &p.columns[i]; {
		case c.field.Type.ID() != arrow.FLOAT64:
			arrays[i] = array.MakeFromData(c.encode(cellsOf(rows, c.offset)))
		case doubles[i] != nil:
			arrays[i] = array.MakeFromData(floatData(c.field.Type, doubles[i]))
		default:
			if zeros == nil {
				zeros = asBytes(make([]float64, len(rows)))
			}
			none := validity{n: len(rows), nulls: len(rows), bits: zeros[:(len(rows)+7)/8]}
			arrays[i] = array.MakeFromData(none.data(c.field.Type, nil, zeros))
		}
	}
	return array.NewRecord(p.schema, arrays, int64(len(rows)))
}

// gatherDoubles copies out the float64 columns, which are most of any table.
// It leaves nil for one that is all NaN.
func gatherDoubles[T any](rows []T, columns []column) [][]float64 {
	doubles := make([][]float64, len(columns))
	for from := 0; from < len(rows); from += blockRows {
		block := rows[from:min(from+blockRows, len(rows))]
		for i := range columns {
			c := &columns[i]
			if c.field.Type.ID() != arrow.FLOAT64 || (doubles[i] == nil && allNaN(cellsOf(block, c.offset))) {
				continue
			}
			if doubles[i] == nil {
				doubles[i] = gather(make([]float64, 0, len(rows)), cellsOf(rows[:from], c.offset))
			}
			doubles[i] = gather(doubles[i], cellsOf(block, c.offset))
		}
	}
	return doubles
}

func allNaN(src cells) bool {
	for i := range src.n {
		if !math.IsNaN(*at[float64](src, i)) {
			return false
		}
	}
	return true
}

func gather[V float](dst []V, src cells) []V {
	for i := range src.n {
		dst = append(dst, *at[V](src, i))
	}
	return dst
}

func (c *column) encode(src cells) arrow.ArrayData {
	t := c.field.Type
	switch t.ID() {
	case arrow.BINARY:
		return encodeText[[]byte](t, src)
	case arrow.LIST:
		if c.kind == reflect.String {
			return encodeList(t, src, func(v []string) arrow.ArrayData {
				return encodeText[string](arrow.BinaryTypes.String, sliceCells(v))
			})
		}
		return encodeList(t, src, func(v []float64) arrow.ArrayData {
			return floatData(arrow.PrimitiveTypes.Float64, v)
		})
	case arrow.FIXED_SIZE_LIST:
		if c.kind == reflect.Float32 {
			return encodeFixed[float32](t, src, c.length)
		}
		return encodeFixed[float64](t, src, c.length)
	}
	switch c.kind {
	case reflect.String:
		return encodeText[string](t, src)
	case reflect.Bool:
		return encodeBools(t, src)
	case reflect.Float32:
		return floatData(t, gather(make([]float32, 0, src.n), src))
	case reflect.Int8:
		return encodeInts[int8, int32](t, src, c.omitZero)
	case reflect.Int16:
		return encodeInts[int16, int32](t, src, c.omitZero)
	case reflect.Int32:
		return encodeInts[int32, int32](t, src, c.omitZero)
	case reflect.Uint8:
		return encodeInts[uint8, int32](t, src, c.omitZero)
	case reflect.Uint16:
		return encodeInts[uint16, int32](t, src, c.omitZero)
	case reflect.Uint32:
		return encodeInts[uint32, int64](t, src, c.omitZero)
	case reflect.Int:
		return encodeInts[int, int64](t, src, c.omitZero)
	case reflect.Uint64:
		return encodeInts[uint64, uint64](t, src, c.omitZero)
	default:
		return encodeInts[int64, int64](t, src, c.omitZero)
	}
}

// validity is a null bitmap that is allocated at the first null.
type validity struct {
	n, nulls int
	bits     []byte
}

func (v *validity) setNull(i int) {
	if v.bits == nil {
		v.bits = bytes.Repeat([]byte{0xff}, (v.n+7)/8)
	}
	bitutil.ClearBit(v.bits, i)
	v.nulls++
}

func (v *validity) data(t arrow.DataType, children []arrow.ArrayData, buffers ...[]byte) arrow.ArrayData {
	all := make([]*memory.Buffer, 1, 3)
	if v.nulls > 0 {
		all[0] = memory.NewBufferBytes(v.bits)
	}
	for _, b := range buffers {
		all = append(all, memory.NewBufferBytes(b))
	}
	return array.NewData(t, v.n, all, children, v.nulls, 0)
}

// floatData takes over values, and turns each NaN into a null.
func floatData[V float](t arrow.DataType, values []V) arrow.ArrayData {
	valid := validity{n: len(values)}
	for i, v := range values {
		if math.IsNaN(float64(v)) {
			values[i] = 0
			valid.setNull(i)
		}
	}
	return valid.data(t, nil, asBytes(values))
}

func encodeInts[From, To integer](t arrow.DataType, src cells, omitZero bool) arrow.ArrayData {
	values := make([]To, src.n)
	valid := validity{n: src.n}
	for i := range values {
		values[i] = To(*at[From](src, i))
		if omitZero && values[i] == 0 {
			valid.setNull(i)
		}
	}
	return valid.data(t, nil, asBytes(values))
}

func encodeBools(t arrow.DataType, src cells) arrow.ArrayData {
	bits := make([]byte, (src.n+7)/8)
	valid := validity{n: src.n}
	for i := range src.n {
		if *at[bool](src, i) {
			bitutil.SetBit(bits, i)
		}
	}
	return valid.data(t, nil, bits)
}

func encodeText[V string | []byte](t arrow.DataType, src cells) arrow.ArrayData {
	size := 0
	for i := range src.n {
		size += len(*at[V](src, i))
	}
	if size > math.MaxInt32 {
		panic("batch: over 2 GiB of text in one column; encode fewer rows at a time")
	}
	text := make([]byte, 0, size)
	offsets := make([]int32, src.n+1)
	valid := validity{n: src.n}
	for i := range src.n {
		v := *at[V](src, i)
		if len(v) == 0 {
			valid.setNull(i)
		}
		text = append(text, v...)
		offsets[i+1] = int32(len(text))
	}
	return valid.data(t, nil, asBytes(offsets), text)
}

func encodeList[V any](t arrow.DataType, src cells, child func([]V) arrow.ArrayData) arrow.ArrayData {
	var flat []V
	offsets := make([]int32, src.n+1)
	valid := validity{n: src.n}
	for i := range src.n {
		flat = append(flat, *at[[]V](src, i)...)
		offsets[i+1] = int32(len(flat))
	}
	return valid.data(t, []arrow.ArrayData{child(flat)}, asBytes(offsets))
}

func encodeFixed[V float](t arrow.DataType, src cells, length int) arrow.ArrayData {
	flat := make([]V, 0, src.n*length)
	valid := validity{n: src.n}
	for i := range src.n {
		flat = append(flat, arrayAt[V](src, i, length)...)
	}
	child := floatData(t.(*arrow.FixedSizeListType).Elem(), flat)
	return valid.data(t, []arrow.ArrayData{child})
}
