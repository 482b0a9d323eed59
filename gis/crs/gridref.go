package crs

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

var gridReferencePattern = regexp.MustCompile(`^([A-HJ-Z]{1,2}|I[A-HJ-Z])[ /-]*(\d+)(?:[ ,/-]+(\d+))?$`)

// ParseGridReference reads a British reference such as "SH 652 513"
// (EPSG:27700) or an Irish one such as "J 331 745" (EPSG:29903), of four to ten
// digits. It returns the south-west corner of the square that the reference
// names, which is the easting and northing that its digits spell.
func ParseGridReference(text string) (orb.Point, CRS, error) {
	fail := func(cause string) (orb.Point, CRS, error) {
		return orb.Point{}, CRS{}, fmt.Errorf("%.40q is not a grid reference: %s; write it like SH 652 513, or J 331 745 in Ireland", text, cause)
	}
	m := gridReferencePattern.FindStringSubmatch(strings.ToUpper(strings.Join(strings.Fields(text), " ")))
	if m == nil {
		return fail("it needs one or two letters and then digits")
	}
	letters := strings.TrimPrefix(m[1], "I") // Irish agencies write IJ for J
	digits := m[2] + m[3]
	half := len(digits) / 2
	if len(digits)%2 != 0 || half < 2 || half > 5 || (m[3] != "" && len(m[3]) != half) {
		return fail("easting and northing need the same number of digits, from two to five")
	}
	// Letters run in rows of five from the north-west, leaving out I.
	square := func(letter byte) (col, row int) {
		i := strings.IndexByte("ABCDEFGHJKLMNOPQRSTUVWXYZ", letter)
		return i % 5, 4 - i/5
	}
	col, row := square(letters[len(letters)-1])
	code := irishGridCode
	if len(letters) == 2 {
		// The first letter names a square of 500 km. The origin is in S, at column 2 and row 1.
		majorCol, majorRow := square(letters[0])
		col += 5 * (majorCol - 2)
		row += 5 * (majorRow - 1)
		code = britishGridCode
		if col < 0 || col > 6 || row < 0 || row > 12 {
			return fail(letters + " is not a square of the British grid")
		}
	}
	east, _ := strconv.Atoi(digits[:half])
	north, _ := strconv.Atoi(digits[half:])
	step := math.Pow10(5 - half)
	const squareM = 100_000
	corner := orb.Point{float64(col)*squareM + float64(east)*step, float64(row)*squareM + float64(north)*step}
	return corner, builtIn(code), nil
}
