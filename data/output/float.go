package output

import (
	"encoding/binary"
	"math"

	"github.com/headrace/headrace/data/internal/cell"
)

// csvDigits is the number of significant digits in a CSV file. Rounding spares
// readers the likes of 0.30000000000000004, and is faster than the search for
// the shortest exact text, on which a large table would spend most of its time.
const csvDigits = 12

// decades[i] is 10^(i-decadeOfOne).
var decades = [...]float64{1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17}

const decadeOfOne = 6

// fourDigits holds the text of 0000 to 9999, first digit in the low byte.
var fourDigits = func() (table [10000]uint32) {
	for i := range table {
		text := []byte{'0' + byte(i/1000), '0' + byte(i/100%10), '0' + byte(i/10%10), '0' + byte(i%10)}
		table[i] = binary.LittleEndian.Uint32(text)
	}
	return table
}()

// appendRounded writes v to csvDigits significant digits. Values too large or
// small for plain decimals of that length are written exactly.
func appendRounded(dst []byte, v float64) []byte {
	abs := math.Abs(v)
	if !(abs >= 1e-6 && abs < 1e11) {
		return cell.AppendNumber(dst, v, 64)
	}
	if v < 0 {
		dst = append(dst, '-')
	}
	binaryExponent := int(math.Float64bits(abs)>>52) - 1023 // as IEEE 754 stores it
	// 1233/4096 is log10(2), so this is the decimal exponent or one less.
	exponent := (binaryExponent * 1233) >> 12
	if abs >= decades[decadeOfOne+exponent+1] {
		exponent++
	}
	// The conversion forbids a fused multiply-add, which some processors would round differently.
	n := uint64(int64(float64(abs*decades[decadeOfOne+csvDigits-1-exponent]) + 0.5))
	if n >= 1e12 {
		n /= 10
		exponent++
	}
	var digits [csvDigits]byte
	binary.LittleEndian.PutUint32(digits[0:], fourDigits[n/1e8])
	binary.LittleEndian.PutUint32(digits[4:], fourDigits[n/1e4%1e4])
	binary.LittleEndian.PutUint32(digits[8:], fourDigits[n%1e4])
	used := csvDigits
	for digits[used-1] == '0' {
		used--
	}
	if exponent < 0 {
		dst = append(dst, "0.00000"[:1-exponent]...)
		return append(dst, digits[:used]...)
	}
	dst = append(dst, digits[:exponent+1]...)
	if used > exponent+1 {
		dst = append(dst, '.')
		dst = append(dst, digits[exponent+1:used]...)
	}
	return dst
}
