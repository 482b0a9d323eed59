package cell

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Marks is a set of decimal marks.
type Marks uint8

// The decimal marks.
const (
	Point Marks = 1 << iota
	Comma
)

// A Number holds the readings of a cell under each decimal mark.
type Number struct {
	Valid            Marks // the marks under which the text is a number
	ByPoint, ByComma float64
}

// Ambiguous reports whether the value depends on the mark, as for 1,234.
func (n Number) Ambiguous() bool { return n.Valid == Point|Comma && n.ByPoint != n.ByComma }

// Under returns the reading under one mark.
func (n Number) Under(m Marks) float64 {
	if m == Comma {
		return n.ByComma
	}
	return n.ByPoint
}

var numberSpelling = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")

// ParseNumber reads a finite decimal number, with or without separators of thousands.
func ParseNumber(text string) Number {
	if n, ok := plainNumber(text); ok {
		return n
	}
	text = numberSpelling.Replace(width.Fold.String(text))
	var n Number
	var ok bool
	n.ByPoint, ok = groupedNumber(text, ".", ",")
	if ok {
		n.Valid |= Point
	}
	n.ByComma, ok = groupedNumber(text, ",", ".")
	if ok {
		n.Valid |= Comma
	}
	return n
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainNumber is the fast path, for digits with at most one mark. Up to 15
// digits and their power of ten are both exact, so the quotient is correctly
// rounded (Clinger 1990).
func plainNumber(text string) (Number, bool) {
	text, negative := strings.CutPrefix(text, "-")
	if len(text) == 0 || len(text) > 15 {
		return Number{}, false
	}
	var digits int64
	mark := -1
	for i := range len(text) {
		switch b := text[i]; {
		case isDigit(b):
			digits = digits*10 + int64(b-'0')
		case (b == '.' || b == ',') && mark < 0 && len(text) > 1:
			mark = i
		default:
			return Number{}, false
		}
	}
	if negative {
		digits = -digits
	}
	whole := float64(digits)
	if mark < 0 {
		return Number{Valid: Point | Comma, ByPoint: whole, ByComma: whole}, true
	}
	places := len(text) - 1 - mark
	n := Number{Valid: Point, ByPoint: whole / powersOfTen[places], ByComma: whole}
	if text[mark] == ',' {
		n = Number{Valid: Comma, ByPoint: n.ByComma, ByComma: n.ByPoint}
	}
	mayGroupThousands := places == 3 && mark >= 1 && mark <= 3 && text[0] != '0'
	if mayGroupThousands {
		n.Valid = Point | Comma
	}
	return n, true
}

func groupedNumber(text, mark, separator string) (float64, bool) {
	sign := ""
	exponent := ""
	if text != "" && (text[0] == '-' || text[0] == '+') {
		sign = text[:1]
		text = text[1:]
	}
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		exponent = text[i:]
		text = text[:i]
	}
	whole, fraction, _ := strings.Cut(text, mark)
	if !strings.Contains(whole, separator) {
		separator = " "
	}
	if strings.Contains(whole, separator) {
		if exponent != "" || !wellGrouped(strings.Split(whole, separator)) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, separator, "")
	}
	if !Digits(whole+fraction) || strings.Contains(exponent, "_") {
		return 0, false
	}
	v, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	return v, err == nil && !math.IsInf(v, 0)
}

// wellGrouped accepts 12,345,678 and the Indian 1,23,45,678.
func wellGrouped(groups []string) bool {
	first := groups[0]
	last := len(groups) - 1
	if first == "" || first[0] == '0' || len(groups[last]) != 3 {
		return false
	}
	size := len(groups[1])
	for _, g := range groups[1:last] {
		if len(g) != size {
			return false
		}
	}
	return (size == 2 || size == 3) && len(first) <= size
}

// Digits reports whether text is one or more digits and nothing else.
func Digits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}
