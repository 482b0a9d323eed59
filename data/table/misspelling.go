package table

import (
	"slices"
	"strings"
	"unicode"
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

// resembles returns the known name of which name is a likely misspelling, or ""
// if there is none. That is a name within a letter or two, or one that differs
// only in the unit at its end, or lacks its first word.
func resembles(name string, known []string) string {
	typed, best, bestDistance := key(name), "", 3
	digits := func(s string) string {
		return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsDigit(r) }), "")
	}
	for _, candidate := range known {
		k, d := key(candidate), 3
		stem := key(candidate[:max(strings.LastIndexByte(candidate, '_'), 0)])
		_, tail, _ := strings.Cut(candidate, "_")
		unit, stemmed := strings.CutPrefix(typed, stem)
		switch {
		case stem != "" && stemmed && slices.Contains(unitKeys, unit), len(tail) > 3 && key(tail) == typed:
			d = 2
		case len(k) < 4 || len(typed) > len(k)+2:
		case digits(typed) != digits(k) && len(digits(typed)) > 1:
			// q5_m3s is no slip for q95_m3s.
		default:
			if d = editDistance(typed, k); d == 2 && len(k) < 8 {
				d = 3
			}
		}
		if d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	return best
}

var unitKeys = []string{"", "m", "km", "mm", "ft", "feet", "metres", "meters", "in", "ha", "m2", "sqkm", "mi2", "ls", "lps", "cfs", "cumecs", "m3"}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b string) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := range len(a) {
		row[0] = i + 1
		for j := range len(b) {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(last[j]+cost, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
		before, last, row = last, row, before
	}
	return last[len(b)]
}
