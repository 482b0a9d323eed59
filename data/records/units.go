package records

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
)

// cubicFootM3 is exact: the foot is 0.3048 m.
const cubicFootM3 = 0.3048 * 0.3048 * 0.3048

// flowUnits gives m³/s for each unit, spelt without punctuation.
var flowUnits = map[string]float64{
	"m3s": 1, "m3s1": 1, "m3sec": 1, "cumec": 1, "cumecs": 1, "cms": 1, "cubicmetrespersecond": 1, "cubicmeterspersecond": 1,
	"cubicmetrepersecond": 1, "cubicmeterpersecond": 1,
	"ls": 1e-3, "ls1": 1e-3, "lps": 1e-3, "lsec": 1e-3, "litrespersecond": 1e-3, "literspersecond": 1e-3,
	"cfs": cubicFootM3, "ft3s": cubicFootM3, "ft3sec": cubicFootM3, "cusec": cubicFootM3, "cusecs": cubicFootM3, "cubicfeetpersecond": cubicFootM3,
	"00060": cubicFootM3, // the USGS parameter
	"mld":   1e3 / secondsPerDay, "mlday": 1e3 / secondsPerDay, "megalitreperday": 1e3 / secondsPerDay, "megalitresperday": 1e3 / secondsPerDay,
	"m3d": 1.0 / secondsPerDay, "m3day": 1.0 / secondsPerDay, "m3h": 1.0 / secondsPerHour, "m3hr": 1.0 / secondsPerHour,
}

// runoffUnits are the spellings of a depth of runoff in mm a day.
var runoffUnits = []string{"mmd", "mmd1", "mmday", "mmday1", "mmj", "mmperday"}

// mmPerDayOnKM2 is the flow, in m³/s, of 1 mm a day on 1 km².
const mmPerDayOnKM2 = 1e3 / secondsPerDay

// otherUnits holds words that show a unit to be of something else, or to have two sizes.
var otherUnits = []string{"mm", "m", "cm", "ft", "meter", "metre", "meters", "metres", "feet", "maod", "masl", "spec", "mgd", "gpm", "gal", "acre", "ml"}

// What unitIn returns in place of a factor.
const (
	noUnit        = 0
	inconvertible = -1
	runoffDepth   = -2
)

// unitIn returns m³/s for the unit that text names, or one of the constants above.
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
			if slices.Contains(runoffUnits, strings.Join(parts[from:to], "")) {
				return runoffDepth
			}
		}
	}
	// In a daily record, flow_mm is a depth a day. Other millimetres may be a level.
	if len(parts) > 0 && parts[len(parts)-1] == "mm" && hasWord(text, flowWords) {
		return runoffDepth
	}
	if hasWord(text, otherUnits) {
		return inconvertible
	}
	return noUnit
}

// statedUnit returns the text in which the file gives its unit, or "".
func (r *reader) statedUnit() string {
	t := r.table
	if r.format == grdc && unitIn(r.unit) <= 0 {
		return "m3/s" // always, however the ³ was encoded
	}
	if unit := cmp.Or(r.unit, t.Text(r.rows[0], r.first(unitNames))); unit != "" {
		return unit
	}
	for _, text := range []string{r.layout.unit, t.Columns[r.flow]} {
		if unitIn(text) != noUnit {
			return text
		}
	}
	// A series or a file may have its unit in its name, among words that mean something else.
	for _, text := range []string{r.series, unitInName(r.path)} {
		if unit := unitIn(text); unit > 0 || unit == runoffDepth {
			return text
		}
	}
	if r.format == nrfa {
		return "m3/s"
	}
	return ""
}

// unitInName returns the end of a file's name from its word for flow, as in streamflow_MLd.
func unitInName(path string) string {
	parts := words(stem(filepath.Base(path)))
	from := slices.IndexFunc(parts, func(w string) bool { return slices.Contains(flowWords, w) })
	if from < 0 {
		return ""
	}
	return strings.Join(parts[from:], "_")
}

// findUnit prefers the file's own statement, since one setting covers a whole
// folder of records.
func (r *reader) findUnit() error {
	const choices = "m3/s, l/s, cfs, Ml/d, m3/d or mm/d"
	option := unitIn(r.options.Units)
	if r.options.Units != "" && (option == noUnit || option == inconvertible) {
		return fmt.Errorf("%s: %s: %q is not a unit of flow; use %s", r.path, r.setting("units"), r.options.Units, choices)
	}
	stated := r.statedUnit()
	r.toM3S = unitIn(stated)
	overruled := option != noUnit && r.options.Columns["flow"] != ""
	switch {
	case r.toM3S == inconvertible && !overruled:
		return fmt.Errorf("%s: %q is not a flow in %s; download the gauge's flows, or convert them", r.path, stated, choices)
	case r.toM3S == noUnit && stated != "" && option == noUnit:
		return fmt.Errorf("%s: %q is not a flow in %s; convert it, or set %s", r.path, stated, choices, r.setting("units"))
	case r.toM3S == noUnit || r.toM3S == inconvertible:
		r.toM3S = option
	case option != noUnit && option != r.toM3S:
		r.notef("the file's own unit, in %q, was used in place of %s", stated, r.setting("units"))
	}
	if r.toM3S == runoffDepth {
		areaKM2 := r.options.AreaKM2
		if !(areaKM2 > 0) {
			return fmt.Errorf("%s: the flows are in mm a day, which needs the catchment's area; give area_km2", r.path)
		}
		r.toM3S = mmPerDayOnKM2 * areaKM2
		r.notef("flows in mm a day were converted by an area of %.6g km²", areaKM2)
	}
	return nil
}

// inferUnit takes the only unit that gives a mean flow that the gauge can have.
func (r *reader) inferUnit(readings []reading) error {
	o := &r.options
	var sum, count float64
	for _, x := range readings {
		if !math.IsNaN(x.flowM3S) {
			sum += x.flowM3S
			count++
		}
	}
	r.toM3S = 1
	if sum == 0 {
		return nil // A dry river is dry in every unit.
	}
	if !(o.MostMeanM3S > 0) {
		r.notef("no unit is stated, so flows were taken as m3/s; if that is wrong, set %s", r.setting("units"))
		return nil
	}
	mean := sum / count
	var fitting []string
	for _, name := range []string{"m3/s", "l/s", "cfs", "Ml/d", "m3/d", "mm/d"} {
		factor := unitIn(name)
		if factor == runoffDepth {
			factor = mmPerDayOnKM2 * o.AreaKM2
		}
		if meanM3S := mean * factor; meanM3S > 0 && meanM3S >= o.LeastMeanM3S && meanM3S <= o.MostMeanM3S {
			fitting = append(fitting, name)
			r.toM3S = factor
		}
	}
	expected := fmt.Sprintf("the %.3g to %.3g m³/s expected of the catchment", o.LeastMeanM3S, o.MostMeanM3S)
	switch len(fitting) {
	case 0:
		return fmt.Errorf("%s: no unit is stated, and in none is the mean of %.4g within %s; set %s", r.path, mean, expected, r.setting("units"))
	case 1:
		r.notef("no unit is stated, so flows were taken as %s, the only unit that puts their mean within %s; if that is wrong, set %s", fitting[0], expected, r.setting("units"))
		return nil
	}
	return fmt.Errorf("%s: no unit is stated, and the mean of %.4g is within %s in %s alike; set %s", r.path, mean, expected, strings.Join(fitting, " and "), r.setting("units"))
}
