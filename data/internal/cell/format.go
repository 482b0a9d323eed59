package cell

import (
	"math"
	"strconv"
	"time"
)

// FormatNumber returns the text of a stored number of 32 or 64 bits; see [AppendNumber].
func FormatNumber(v float64, bits int) string { return string(AppendNumber(nil, v, bits)) }

// AppendNumber writes the shortest text that reads back as v, and nothing for NaN.
func AppendNumber(dst []byte, v float64, bits int) []byte {
	switch abs := math.Abs(v); {
	case math.IsNaN(v):
		return dst
	case v == 0:
		return append(dst, '0')
	case abs < 1e-6 || abs >= 1e21: // where encoding/json turns to exponents too
		return strconv.AppendFloat(dst, v, 'e', -1, bits)
	}
	return strconv.AppendFloat(dst, v, 'f', -1, bits)
}

// FormatDate returns the text of a stored date, with its time unless that is midnight.
func FormatDate(t time.Time) string {
	if h, m, s := t.Clock(); h+m+s == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}
