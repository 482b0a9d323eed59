package records

import (
	"fmt"
	"slices"
	"strings"
)

// cubicFootM3 is exact: the foot is 0.3048 m.
const cubicFootM3 = 0.3048 * 0.3048 * 0.3048

// flowUnits gives m³/s for each unit, spelt without punctuation.
var flowUnits = map[string]float64{
	"m3s": 1, "m3s1": 1, "m3sec": 1, "cumec": 1, "cumecs": 1, "cms": 1, "cubicmetrespersecond": 1, "cubicmeterspersecond": 1,
	"ls": 1e-3, "ls1": 1e-3, "lps": 1e-3, "lsec": 1e-3, "litrespersecond": 1e-3, "literspersecond": 1e-3,
	"cfs": cubicFootM3, "ft3s": cubicFootM3, "ft3sec": cubicFootM3, "cusec": cubicFootM3, "cusecs": cubicFootM3, "cubicfeetpersecond": cubicFootM3,
	"00060": cubicFootM3, // the USGS parameter
	"mld":   1e3 / secondsPerDay, "mlday": 1e3 / secondsPerDay,
	"m3d": 1.0 / secondsPerDay, "m3day": 1.0 / secondsPerDay, "m3h": 1.0 / secondsPerHour, "m3hr": 1.0 / secondsPerHour,
}

// notFlow holds words that show a column to be something else, or to be in a
// unit that needs an area or has two sizes.
var notFlow = []string{"mm", "m", "cm", "ft", "km2", "spec", "mgd", "gpm", "gal", "acre", "ml", "level", "stage", "height", "rain", "rainfall", "precipitation"}

// What unitIn returns in place of a factor.
const (
	noUnit        = 0
	inconvertible = -1
)

// unitIn returns m³/s for the unit that text names, or noUnit, or inconvertible.
func unitIn(text string) float64 {
	parts := words(strings.NewReplacer("³", "3", "²", "2", "⁻", "", "¹", "1").Replace(text))
	if slices.Contains(parts, "km2") {
		return inconvertible
	}
	const mostWords = 4 // as in "cubic feet per second"
	for from := range parts {
		for to := min(from+mostWords, len(parts)); to > from; to-- {
			if factor, ok := flowUnits[strings.Join(parts[from:to], "")]; ok {
				return factor
			}
		}
	}
	if slices.ContainsFunc(parts, func(w string) bool { return slices.Contains(notFlow, w) }) {
		return inconvertible
	}
	return noUnit
}

// findUnit prefers the file's own statement, since one setting covers a whole
// folder of records.
func (r *reader) findUnit() error {
	const choices = "m3/s, l/s, cfs, Ml/d or m3/d"
	option := unitIn(r.options.Units)
	if r.options.Units != "" && option <= 0 {
		return fmt.Errorf("%s: %s: %q is not a unit of flow; use %s", r.path, r.setting("units"), r.options.Units, choices)
	}
	stated := r.table.Columns[r.flow]
	if col := r.first([]string{"unit", "units", "unit_of_measure"}); r.unit == "" && col >= 0 {
		r.unit = r.table.Text(0, col)
	}
	if r.unit != "" {
		stated = r.unit
	}
	r.toM3S = unitIn(stated)
	switch {
	case r.toM3S > 0:
		if option > 0 && option != r.toM3S {
			r.notef("the file's own unit, in %q, was used in place of %s", stated, r.setting("units"))
		}
	case option > 0:
		r.toM3S = option
	case r.format == grdc:
		r.toM3S = 1 // always, however the ³ was encoded
	case r.toM3S == inconvertible || r.unit != "":
		return fmt.Errorf("%s: %q is not a flow in %s; convert it, or set %s", r.path, stated, choices, r.setting("units"))
	default:
		r.toM3S = 1
		if r.format == plain {
			r.notef("no unit is stated, so flows were taken as m3/s; if that is wrong, set %s", r.setting("units"))
		}
	}
	return nil
}
