// Package decode turns the bytes of vector formats into geometry and text, as
// they stand. It allocates only in proportion to the bytes it is given.
package decode

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"unsafe"

	"github.com/paulmach/orb"
)

// Limits, far above real use.
const (
	MaxVertices = 20_000_000 // in one ring or line
	MaxFeatures = 10_000_000 // in one layer
	MaxDepth    = 64         // of nested arrays, objects or collections
)

var (
	errVertices = fmt.Errorf("a ring or line has more than the limit of %d vertices; simplify it with ogr2ogr -simplify", MaxVertices)
	errFeatures = fmt.Errorf("there are more than the limit of %d features; split the file by region", MaxFeatures)
	errDepth    = fmt.Errorf("it is nested deeper than the limit of %d levels; export it again", MaxDepth)
)

// Layer is the content of a file.
type Layer struct {
	CRS      []string // definitions of one system, the most trusted first
	Columns  []string
	Features []Feature
	Notices  []string
}

// Feature is one record. The rings of a polygon may be in any order.
type Feature struct {
	ID         string
	Line       int // 0 in a binary format
	Geometry   orb.Geometry
	Properties map[string]string
	Problem    error
}

// pointBytes is the size of two float64 coordinates.
const pointBytes = 16

var littleEndianHost = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// points reads the first two of every stride bytes' worth of float64 values.
func points(data []byte, stride int, order binary.ByteOrder) []orb.Point {
	out := make([]orb.Point, len(data)/stride)
	if stride == pointBytes && order == binary.LittleEndian && littleEndianHost {
		copy(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(out))), pointBytes*len(out)), data)
		return out
	}
	for i := range out {
		p := data[i*stride:]
		out[i] = orb.Point{math.Float64frombits(order.Uint64(p)), math.Float64frombits(order.Uint64(p[8:]))}
	}
	return out
}

// number reads the decimal number at the start of text and returns its length,
// which is 0 if there is none.
func number(text string) (value float64, n int) {
	var mantissa uint64
	digits := 0
	point := -1
	plain := true
scan:
	for ; n < len(text); n++ {
		switch c := text[n]; {
		case c >= '0' && c <= '9':
			mantissa = mantissa*10 + uint64(c-'0')
			digits++
		case c == '.' && point < 0:
			point = digits
		case c == '-' && n == 0:
		case c == 'e' || c == 'E' || c == '+' || c == '-' || c == '.':
			plain = false
		default:
			break scan
		}
	}
	if !plain || digits == 0 || digits > 15 {
		value, err := strconv.ParseFloat(text[:n], 64)
		if err != nil {
			return 0, 0
		}
		return value, n
	}
	// Both operands are exact, so the quotient is correctly rounded.
	value = float64(mantissa)
	if point >= 0 {
		value /= math.Pow10(digits - point)
	}
	if text[0] == '-' {
		value = -value
	}
	return value, n
}
