// Package units parses the units that grids state, in the style of UDUNITS
// ("kg m-2 s-1") and as people write them ("mm/day", "inches per year").
package units

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Dimension holds the powers of the base quantities.
type Dimension struct{ Length, Mass, Time, Temperature int }

// Unit converts a value to SI: value·Factor + Offset.
type Unit struct {
	Dimension
	Factor, Offset float64
	// Monthly is set where the unit holds a month, whose length varies.
	Monthly bool
}

const (
	// DaySeconds is the length of a day.
	DaySeconds = 86400
	// YearDays is the mean length of a year: the Julian year.
	YearDays = 365.25
	// FootM is the international foot, and SurveyFootM the US survey foot, in m.
	FootM       = 0.3048
	SurveyFootM = 1200.0 / 3937
)

var (
	length      = Dimension{Length: 1}
	mass        = Dimension{Mass: 1}
	duration    = Dimension{Time: 1}
	temperature = Dimension{Temperature: 1}
	energy      = Dimension{Length: 2, Mass: 1, Time: -2}
	power       = Dimension{Length: 2, Mass: 1, Time: -3}
	pressure    = Dimension{Length: -1, Mass: 1, Time: -2}
	speed       = Dimension{Length: 1, Time: -1}
)

var named = func() map[string]Unit {
	all := map[string]Unit{}
	for names, u := range map[string]Unit{
		"m metre meter gpm masl":   {Dimension: length, Factor: 1},
		"mm millimetre millimeter": {Dimension: length, Factor: 1e-3},
		"cm centimetre centimeter": {Dimension: length, Factor: 1e-2},
		"dm decimetre decimeter":   {Dimension: length, Factor: 0.1},
		"km kilometre kilometer":   {Dimension: length, Factor: 1e3},
		"in inch inches":           {Dimension: length, Factor: 0.0254},
		"ft foot feet":             {Dimension: length, Factor: FootM},
		"ftus":                     {Dimension: length, Factor: SurveyFootM},
		"l litre liter":            {Dimension: Dimension{Length: 3}, Factor: 1e-3},
		"kg":                       {Dimension: mass, Factor: 1},
		"s sec second":             {Dimension: duration, Factor: 1},
		"min minute":               {Dimension: duration, Factor: 60},
		"h hr hour":                {Dimension: duration, Factor: 3600},
		"d day":                    {Dimension: duration, Factor: DaySeconds},
		"week":                     {Dimension: duration, Factor: 7 * DaySeconds},
		"month mon mo mth":         {Dimension: duration, Factor: YearDays / 12 * DaySeconds, Monthly: true},
		"year yr y a annum":        {Dimension: duration, Factor: YearDays * DaySeconds},
		"k kelvin":                 {Dimension: temperature, Factor: 1},
		"c celsius centigrade":     {Dimension: temperature, Factor: 1, Offset: 273.15},
		"f fahrenheit":             {Dimension: temperature, Factor: 5.0 / 9, Offset: 459.67 * 5 / 9},
		"j":                        {Dimension: energy, Factor: 1},
		"kj":                       {Dimension: energy, Factor: 1e3},
		"mj":                       {Dimension: energy, Factor: 1e6},
		"kwh":                      {Dimension: energy, Factor: 3.6e6},
		"w":                        {Dimension: power, Factor: 1},
		"pa":                       {Dimension: pressure, Factor: 1},
		"hpa mb mbar millibar":     {Dimension: pressure, Factor: 100},
		"kpa":                      {Dimension: pressure, Factor: 1e3},
		"knot kt":                  {Dimension: speed, Factor: 1852.0 / 3600},
		"% percent":                {Factor: 0.01},
		"fraction ratio unitless":  {Factor: 1},
		"dimensionless index":      {Factor: 1},
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = u
		}
	}
	return all
}()

var (
	spellings = strings.NewReplacer("us survey foot", "ftus", "us survey feet", "ftus", "foot us", "ftus",
		" per cent", " percent", "per cent", "percent", " per ", "/", " a day", "/day", " a month", "/month", " a year", "/year",
		"**", "", "^", "", "²", "2", "¹", "1", "⁻", "-", "−", "-", "·", " ", "*", " ")
	// remarks are words that do not change the size of a unit.
	remarks = regexp.MustCompile(`\b(of )?water( equivalent)?\b|\b(above (mean )?sea level|asl|amsl|aod)\b|\bdeg(rees?)?|[°º]`)
	term    = regexp.MustCompile(`^[ .]*?(/?) *(?:([0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)|([a-z%]+)(-?[0-9])?)`)
)

// Parse reads a unit, and reports whether it understood all of it.
func Parse(text string) (Unit, bool) {
	text = spellings.Replace(strings.ReplaceAll(strings.ToLower(text), "_", " "))
	text = strings.TrimSpace(remarks.ReplaceAllString(text, " "))
	u := Unit{Factor: 1}
	divided := false
	if text == "" || len(text) > 100 {
		return u, false
	}
	for text != "" {
		m := term.FindStringSubmatch(text)
		if m == nil {
			return u, false
		}
		text = text[len(m[0]):]
		part, ok := lookUp(m[2], m[3])
		if !ok {
			return u, false
		}
		exponent := 1
		if m[4] != "" {
			exponent, _ = strconv.Atoi(m[4]) // the pattern admits only a digit
		}
		// All that follows a stroke divides: "mm/8 day", "kg/m2 s".
		divided = divided || m[1] == "/"
		if divided && exponent > 0 {
			exponent = -exponent
		}
		u.Length += part.Length * exponent
		u.Mass += part.Mass * exponent
		u.Time += part.Time * exponent
		u.Temperature += part.Temperature * exponent
		u.Factor *= math.Pow(part.Factor, float64(exponent))
		u.Offset += part.Offset
		u.Monthly = u.Monthly || part.Monthly
	}
	return u, u.Factor > 0 && !math.IsInf(u.Factor, 0)
}

func lookUp(number, name string) (Unit, bool) {
	if number != "" {
		factor, err := strconv.ParseFloat(number, 64)
		return Unit{Factor: factor}, err == nil
	}
	if u, ok := named[name]; ok || len(name) < 3 {
		return u, ok
	}
	u, ok := named[strings.TrimSuffix(name, "s")]
	return u, ok
}
