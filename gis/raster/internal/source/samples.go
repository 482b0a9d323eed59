package source

import (
	"encoding/binary"
	"math"
	"slices"
)

// Kind is the family of a stored number.
type Kind int

// The kinds, numbered as TIFF's SampleFormat.
const (
	Unsigned Kind = iota + 1
	Signed
	Float
)

// Sample is the type of a stored number.
type Sample struct {
	Kind      Kind
	Bytes     int
	BigEndian bool
}

// Valid reports whether the type can be decoded.
func (s Sample) Valid() bool {
	switch s.Bytes {
	case 1:
		return s.Kind == Unsigned || s.Kind == Signed
	case 2, 4, 8:
		return s.Kind >= Unsigned && s.Kind <= Float
	}
	return false
}

// TopCode returns the greatest value of a 16-bit integer type, or 0 for another type.
func (s Sample) TopCode() float32 {
	switch {
	case s.Bytes != 2 || s.Kind == Float:
		return 0
	case s.Kind == Signed:
		return math.MaxInt16
	}
	return math.MaxUint16
}

// Value decodes the number at the start of b.
func (s Sample) Value(b []byte) float64 {
	var word [8]byte
	copy(word[:], b[:s.Bytes])
	if s.BigEndian {
		slices.Reverse(word[:s.Bytes])
	}
	bits := binary.LittleEndian.Uint64(word[:])
	switch {
	case s.Kind == Unsigned:
		return float64(bits)
	case s.Kind == Signed:
		shift := 64 - 8*s.Bytes
		return float64(int64(bits<<shift) >> shift)
	case s.Bytes == 2:
		return halfFloat(uint16(bits))
	case s.Bytes == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// Decode fills dst with every step-th number of src. One that equals nodata
// becomes NaN; pass NaN where there is no such value.
func (s Sample) Decode(dst []float32, src []byte, step int, nodata float64) {
	if s.Kind == Float && s.Bytes == 4 {
		nodata = float64(float32(nodata))
	}
	// Every 8-bit, 16-bit and single-precision number is exact in a float32.
	skip := float32(nodata)
	if float64(skip) != nodata {
		skip = NoData
	}
	stride := step * s.Bytes
	switch s {
	case Sample{Kind: Unsigned, Bytes: 1}:
		for i := range dst {
			dst[i] = unless(float32(src[i*stride]), skip)
		}
	case Sample{Kind: Signed, Bytes: 2}:
		for i := range dst {
			dst[i] = unless(float32(int16(binary.LittleEndian.Uint16(src[i*stride:]))), skip)
		}
	case Sample{Kind: Signed, Bytes: 2, BigEndian: true}:
		for i := range dst {
			dst[i] = unless(float32(int16(binary.BigEndian.Uint16(src[i*stride:]))), skip)
		}
	case Sample{Kind: Unsigned, Bytes: 2}:
		for i := range dst {
			dst[i] = unless(float32(binary.LittleEndian.Uint16(src[i*stride:])), skip)
		}
	case Sample{Kind: Float, Bytes: 4}:
		for i := range dst {
			dst[i] = unless(math.Float32frombits(binary.LittleEndian.Uint32(src[i*stride:])), skip)
		}
	case Sample{Kind: Float, Bytes: 4, BigEndian: true}:
		for i := range dst {
			dst[i] = unless(math.Float32frombits(binary.BigEndian.Uint32(src[i*stride:])), skip)
		}
	case Sample{Kind: Float, Bytes: 8}:
		for i := range dst {
			dst[i] = unless(math.Float64frombits(binary.LittleEndian.Uint64(src[i*stride:])), nodata)
		}
	default:
		for i := range dst {
			dst[i] = unless(s.Value(src[i*stride:]), nodata)
		}
	}
}

func unless[T float32 | float64](v, nodata T) float32 {
	if v == nodata {
		return NoData
	}
	return float32(v)
}

// halfFloat decodes an IEEE 754 binary16 number.
func halfFloat(bits uint16) float64 {
	exponent := int(bits >> 10 & 31)
	fraction := float64(bits & 1023)
	v := math.Ldexp(1024+fraction, exponent-25)
	switch exponent {
	case 0:
		v = math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	if bits>>15 == 1 {
		return -v
	}
	return v
}

// Values decodes all the numbers in b.
func (s Sample) Values(b []byte) []float64 {
	values := make([]float64, len(b)/s.Bytes)
	for i := range values {
		values[i] = s.Value(b[i*s.Bytes:])
	}
	return values
}
