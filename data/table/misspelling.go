package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/hbollon/go-edlib"
)

// noteMisspellings points out each unread column that resembles an absent known one.
func (t *Table) noteMisspellings() {
	absent := slices.DeleteFunc(slices.Clone(t.options.Known), func(name string) bool { return t.Column(name) >= 0 })
	for _, col := range t.Others() {
		if meant := resembles(t.Columns[col], absent); meant != "" {
			t.notef("column %s is not read, but looks like %s; if it is, and in that unit, rename it or set %s.%s",
				quote(t.Columns[col]), meant, t.options.setting("columns"), meant)
		}
	}
}

// The distances of a typed name from a known one, in edits.
const (
	farSlip = 2 // the most that is still taken for a slip
	noSlip  = farSlip + 1
)

// resembles returns the known name of which name is a likely misspelling, or ""
// if there is none. That is a name within a letter or two, or one that differs
// only in the unit at its end, or lacks its first word.
func resembles(name string, known []string) string {
	typed := key(name)
	best := ""
	bestDistance := noSlip
	for _, candidate := range known {
		if distance := slipDistance(typed, candidate); distance < bestDistance {
			best = candidate
			bestDistance = distance
		}
	}
	return best
}

// slipDistance returns how far the key of a typed name is from a known name.
func slipDistance(typed, candidate string) int {
	// A short name is within a few edits of too many other words.
	const (
		shortestForOneEdit  = 4
		shortestForTwoEdits = 8
	)
	stem := key(candidate[:max(strings.LastIndexByte(candidate, '_'), 0)])
	unit, hasStem := strings.CutPrefix(typed, stem)
	otherUnit := stem != "" && hasStem && slices.Contains(unitKeys, unit)
	_, tail, _ := strings.Cut(candidate, "_")
	lacksFirstWord := len(tail) >= shortestForOneEdit && key(tail) == typed
	if otherUnit || lacksFirstWord {
		return farSlip
	}

	known := key(candidate)
	if len(known) < shortestForOneEdit || len(typed) > len(known)+farSlip {
		return noSlip
	}
	// q5_m3s is no slip for q95_m3s.
	if number := digitsOf(typed); len(number) > 1 && number != digitsOf(known) {
		return noSlip
	}
	distance := edlib.OSADamerauLevenshteinDistance(typed, known)
	if distance == farSlip && len(known) < shortestForTwoEdits {
		return noSlip
	}
	return distance
}

func digitsOf(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }), "")
}

var unitKeys = []string{"", "m", "km", "mm", "ft", "feet", "metres", "meters", "in", "ha", "m2", "sqkm", "mi2", "ls", "lps", "cfs", "cumecs", "m3"}
