// Package cell reads the text of one cell as a blank, a yes or no, a number or
// a date. Where a spelling has two meanings it returns both, for the table to
// decide between.
package cell

import "strings"

// Blank reports whether text is empty or a usual spelling of a missing value.
func Blank(text string) bool {
	if len(text) > 0 && (isDigit(text[0]) || len(text) > len("not available")) {
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "nat", "null", "(null)", "<null>", `\n`, "none", "nil",
		"-", "--", "---", "–", "—", ".", "..", "?", "missing", "unknown", "no data", "nodata", "not available", "(blank)":
		return true
	}
	return false
}

// Bool reads yes or no, in the spellings of people, databases and spreadsheets.
func Bool(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "t", "1", "1.0", "1,0", "-1", "on", "x", "✓", "✔",
		"ja", "j", "wahr", "waar", "oui", "vrai", "si", "sí", "sì", "sim", "verdadero", "verdadeiro", "vero":
		return true, true
	case "no", "n", "false", "f", "0", "0.0", "0,0", "off",
		"nein", "nee", "nei", "nej", "falsch", "onwaar", "non", "faux", "não", "nao", "falso":
		return false, true
	}
	return false, false
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
