package raster

import (
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/internal/units"
)

// Quantity is what a grid measures. It decides the units that values are
// converted to, and which values can only be fill. A grid that states no units
// is taken to be in the quantity's own.
type Quantity int

// The quantities.
const (
	// Plain values are not converted.
	Plain Quantity = iota
	// WaterDepth is rainfall, evaporation or runoff in mm a year, or in mm in
	// the month where Options.Month is set.
	WaterDepth
	// Elevation is in metres.
	Elevation
	// Temperature is in degrees Celsius.
	Temperature
	// Fraction runs from 0 to 1. Percentages are converted.
	Fraction
	// Classes are codes, which are never converted or averaged over time.
	Classes
	// WindSpeed is in m/s.
	WindSpeed
	// Radiation is in MJ/m² a day.
	Radiation
	// Pressure is in kPa.
	Pressure
)

// quantities holds each quantity's units, and a range that nothing on Earth
// leaves. The range serves only to recognise fill values.
var quantities = [...]struct {
	name, units string
	low, high   float64
	// seasonal quantities may come as twelve bands or files.
	seasonal bool
	// flux quantities may be stated as a total for each time step.
	flux bool
}{
	Plain:       {low: -900, high: 1e18},
	WaterDepth:  {name: "a depth of water", units: "mm/year", low: 0, high: 9998, seasonal: true, flux: true},
	Elevation:   {name: "a height", units: "m", low: -500, high: 9000},
	Temperature: {name: "a temperature", units: "degC", low: -90, high: 60, seasonal: true},
	Fraction:    {name: "a fraction", units: "1", low: 0, high: 1, seasonal: true},
	Classes:     {low: 0, high: 254},
	WindSpeed:   {name: "a speed", units: "m/s", low: 0, high: 90, seasonal: true},
	Radiation:   {name: "radiation", units: "MJ/m2/day", low: 0, high: 50, seasonal: true, flux: true},
	Pressure:    {name: "a pressure", units: "kPa", low: 0, high: 120, seasonal: true},
}

// conversion turns a band's measurements into the quantity's units.
type conversion struct{ factor, offset float64 }

// unstated reports whether a file's text for its units says nothing.
func unstated(text string) bool {
	return slices.Contains([]string{"", "-", "unknown", "none", "n/a", "na", "unspecified", "undefined"}, strings.ToLower(strings.TrimSpace(text)))
}

// cutMinus takes the sign off units such as "-1 m/day", and reports whether they had one.
func cutMinus(text string) (string, bool) {
	if unstated(text) {
		return text, false
	}
	return strings.CutPrefix(strings.TrimSpace(text), "-")
}

// conversion returns how to convert from the stated units, for a band that
// stands for a period of stepDays.
func (q Quantity) conversion(stated string, stepDays float64) (conversion, error) {
	spec := quantities[q]
	if positive, negated := cutMinus(stated); negated && spec.flux {
		c, err := q.conversion(positive, stepDays)
		c.factor *= -1
		return c, err
	}
	if unstated(stated) && q == WaterDepth {
		stated = "mm"
	}
	if spec.units == "" || unstated(stated) {
		return conversion{factor: 1}, nil
	}
	to, _ := units.Parse(spec.units)
	from, ok := units.Parse(stated)
	if massPerArea := from.Mass == 1 && from.Length == -2; q == WaterDepth && massPerArea {
		const waterKGM3 = 1000
		from.Mass = 0
		from.Length = 1
		from.Factor /= waterKGM3
	}
	factor := from.Factor / to.Factor
	switch {
	case spec.flux && from.Time == to.Time+1:
		from.Time--
		factor = from.Factor / (stepDays * units.DaySeconds) / to.Factor
	case from.Monthly && stepDays >= 28 && stepDays <= 31:
		factor *= units.YearDays / 12 / stepDays
	}
	if !ok || from.Dimension != to.Dimension {
		return conversion{}, fmt.Errorf("the units %q are not understood as %s; give this input its true units, such as `units: %s`", stated, spec.name, spec.units)
	}
	if d := factor - 1; d*d < 1e-24 { // only rounding keeps it from 1
		factor = 1
	}
	return conversion{factor: factor, offset: (from.Offset - to.Offset) / to.Factor}, nil
}
