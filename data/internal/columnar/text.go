package columnar

import (
	"encoding/hex"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/headrace/headrace/data/internal/cell"
)

// Logical returns a column's logical type, or nil.
func Logical(leaf *parquet.Column) format.LogicalTypeValue {
	if t := leaf.Type().LogicalType(); t != nil {
		return t.Value
	}
	return nil
}

// AppendText spells a value of a column of the given logical type. Bytes that
// are not text are written in hexadecimal, as is all geometry.
func AppendText(dst []byte, v parquet.Value, logical format.LogicalTypeValue) []byte {
	if v.IsNull() {
		return dst
	}
	switch t := logical.(type) {
	case *format.DecimalType:
		return appendDecimal(dst, v, int(t.Scale))
	case *format.DateType:
		return append(dst, cell.FormatDate(time.Unix(int64(v.Int32())*cell.SecondsPerDay, 0).UTC())...)
	case *format.TimestampType:
		return append(dst, cell.FormatDate(instant(v, t.Unit))...)
	case *format.TimeType:
		return instant(v, t.Unit).AppendFormat(dst, time.TimeOnly)
	case *format.IntType:
		if !t.IsSigned && t.BitWidth == 64 {
			return strconv.AppendUint(dst, v.Uint64(), 10)
		} else if !t.IsSigned {
			return strconv.AppendUint(dst, uint64(v.Uint32()), 10)
		}
	case *format.GeometryType, *format.GeographyType, *format.UUIDType:
		return hex.AppendEncode(dst, v.ByteArray())
	}
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(dst, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(dst, integer(v), 10)
	case parquet.Int96: // nanoseconds, then the Julian day
		i := v.Int96()
		const unixEpochJulianDay = 2440588
		seconds := (int64(i[2]) - unixEpochJulianDay) * cell.SecondsPerDay
		nanoseconds := int64(i[1])<<32 | int64(i[0])
		return append(dst, cell.FormatDate(time.Unix(seconds, nanoseconds).UTC())...)
	case parquet.Float:
		return cell.AppendNumber(dst, float64(v.Float()), 32)
	case parquet.Double:
		return cell.AppendNumber(dst, v.Double(), 64)
	}
	// WKB starts with a byte of 0 or 1, and may be valid UTF-8 by chance.
	if b := v.ByteArray(); !utf8.Valid(b) || (len(b) > 0 && b[0] <= 1) {
		return hex.AppendEncode(dst, b)
	}
	return append(dst, v.ByteArray()...)
}

func integer(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func instant(v parquet.Value, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(integer(v)).UTC()
	case *format.MicroSeconds:
		return time.UnixMicro(integer(v)).UTC()
	}
	return time.Unix(0, integer(v)).UTC()
}

func appendDecimal(dst []byte, v parquet.Value, scale int) []byte {
	n := big.NewInt(integer(v))
	if v.Kind() != parquet.Int32 && v.Kind() != parquet.Int64 {
		b := v.ByteArray() // big-endian two's complement
		if len(b) > 64 {
			return cell.AppendNumber(dst, math.Inf(1), 64)
		}
		n.SetBytes(b)
		if len(b) > 0 && b[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
	}
	if scale == 0 {
		return n.Append(dst, 10)
	}
	// A number too large for a float is infinite, which no table accepts.
	f, _ := strconv.ParseFloat(n.String()+"e"+strconv.Itoa(-scale), 64)
	return cell.AppendNumber(dst, f, 64)
}
