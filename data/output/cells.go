package output

import (
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/data/internal/cell"
)

// A cellColumn is a column made ready for the formats that write row by row.
type cellColumn struct {
	arrow.Array
	floats                []float64
	nulls, text, geometry bool
}

func cellColumns(rec arrow.Record, geometry []string) []cellColumn {
	columns := make([]cellColumn, rec.NumCols())
	for i, a := range rec.Columns() {
		c := cellColumn{Array: a, nulls: a.NullN() > 0, geometry: slices.Contains(geometry, rec.ColumnName(i))}
		switch a := a.(type) {
		case *array.Float64:
			c.floats = a.Float64Values()
		case *array.String, *array.Binary, array.ListLike:
			c.text = true
		}
		columns[i] = c
	}
	return columns
}

// textAt spells geometry as WKT, other bytes in hexadecimal, and a list with
// semicolons between its elements.
func (c *cellColumn) textAt(row int) string {
	switch a := c.Array.(type) {
	case *array.String:
		return a.Value(row)
	case *array.Binary:
		if c.geometry {
			if g, err := wkb.Unmarshal(a.Value(row)); err == nil {
				return wkt.MarshalString(g)
			}
		}
	case array.ListLike:
		var text []byte
		start, end := a.ValueOffsets(row)
		for i := int(start); i < int(end); i++ {
			if i > int(start) {
				text = append(text, ';')
			}
			if a.ListValues().IsValid(i) {
				text = appendScalar(text, a.ListValues(), i)
			}
		}
		return string(text)
	}
	return string(appendScalar(nil, c.Array, row))
}

func appendScalar(dst []byte, column arrow.Array, i int) []byte {
	switch a := column.(type) {
	case *array.Float64:
		return appendRounded(dst, a.Value(i))
	case *array.Float32:
		return cell.AppendNumber(dst, float64(a.Value(i)), 32)
	case *array.Int32:
		return strconv.AppendInt(dst, int64(a.Value(i)), 10)
	case *array.Int64:
		return strconv.AppendInt(dst, a.Value(i), 10)
	case *array.Uint64:
		return strconv.AppendUint(dst, a.Value(i), 10)
	case *array.Boolean:
		return strconv.AppendBool(dst, a.Value(i))
	case *array.String:
		return append(dst, a.Value(i)...)
	case *array.Binary:
		return hex.AppendEncode(dst, a.Value(i))
	}
	return dst
}
