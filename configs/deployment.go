package configs

import (
	"errors"
	"fmt"
	"time"
)

// Deployment holds the settings of the forecast of what is built, and when.
type Deployment struct {
	FirstYear       int      `yaml:"first_year" doc:"First year of the forecast." range:"1900,2200"`
	LastYear        int      `yaml:"last_year" doc:"Its last year." range:"1900,2200"`
	CommitmentsFrom string   `yaml:"commitments_from" doc:"Date of the first commitments, such as 2030-04-01; the start of first_year if left out. Schemes that run before first_year take their river, and are not counted."`
	UptakePerPoint  *float64 `yaml:"uptake_per_point" doc:"Share of the remaining schemes that is put forward in a year, for each percentage point by which their IRR exceeds the hurdle rate." range:"(0,1"`
	LeadYears       *float64 `yaml:"lead_years" doc:"Mean time from commitment to operation, in years." range:"0,20"`
	LeadSpreadYears float64  `yaml:"lead_spread_years" doc:"Most by which a scheme's lead time is shorter or longer than that, in years." range:"0,20"`

	Consent  *Consent      `yaml:"consent" doc:"The chance that a scheme is allowed; every one is, if left out."`
	Industry *Industry     `yaml:"industry" doc:"How much can be committed in a year; there is no limit if left out."`
	Support  *DatedSupport `yaml:"support" merge:"replace" doc:"Support that depends on the date of commitment, added to the scenario's tariff."`
}

// Consent holds the chance that a scheme is allowed.
type Consent struct {
	Chance        *float64           `yaml:"chance" doc:"Chance of consent outside the designations below, as a fraction." range:"0,1"`
	ByDesignation map[string]float64 `yaml:"by_designation" doc:"Chance of consent for a reach that enters a layer of inputs.penalties, by the layer's name. Of several, the lowest counts." range:"0,1"`
}

// Validate refuses a chance that was left out.
func (c Consent) Validate() error {
	if c.Chance == nil {
		return errors.New("has no chance; give the chance of consent outside any designation, such as chance: 0.85")
	}
	return nil
}

// Industry limits the capacity that is committed in a year.
type Industry struct {
	StartMWPerYear float64  `yaml:"start_mw_per_year" doc:"Capacity that can be committed in a year at first, and after any slump, in MW." range:"(0,"`
	Growth         *float64 `yaml:"growth" doc:"Most by which commitments rise in a year, as a fraction. They may fall at any rate." range:"0,5"`
}

// Validate refuses a limit with a figure left out.
func (in Industry) Validate() error {
	if in.StartMWPerYear == 0 || in.Growth == nil {
		return errors.New("needs both start_mw_per_year and growth; write growth: 0 for a fixed limit")
	}
	return nil
}

// Validate refuses settings that are missing, or that contradict one another.
func (d Deployment) Validate() error {
	const longestYears = 100
	switch {
	case d.FirstYear == 0 || d.LastYear == 0:
		return errors.New("needs both first_year and last_year")
	case d.LastYear < d.FirstYear:
		return fmt.Errorf("last_year: %d is before first_year, %d", d.LastYear, d.FirstYear)
	case d.UptakePerPoint == nil:
		return errors.New("has no uptake_per_point; give the share of schemes that is put forward in a year for each point of IRR above the hurdle rate, such as 0.05")
	case d.LeadYears == nil:
		return errors.New("has no lead_years; give the time from commitment to operation, such as 2")
	case d.LeadSpreadYears > *d.LeadYears:
		return fmt.Errorf("lead_spread_years: %g is more than lead_years, %g, so a scheme could run before it is committed", d.LeadSpreadYears, *d.LeadYears)
	}
	if _, err := parseDate("commitments_from", d.CommitmentsFrom); err != nil {
		return err
	}
	start := d.Start()
	switch {
	case start.Year() > d.LastYear:
		return fmt.Errorf("commitments_from: %s is after last_year, %d", d.CommitmentsFrom, d.LastYear)
	case d.LastYear-min(start.Year(), d.FirstYear) >= longestYears:
		return fmt.Errorf("last_year: the forecast would run from %d to %d; it may span %d years", min(start.Year(), d.FirstYear), d.LastYear, longestYears)
	}
	return nil
}

// Start returns the day of the first commitments.
func (d *Deployment) Start() time.Time {
	if day, _ := parseDate("", d.CommitmentsFrom); !day.IsZero() {
		return day
	}
	return time.Date(d.FirstYear, time.January, 1, 0, 0, 0, 0, time.UTC)
}

// parseDate returns the zero time for a blank.
func parseDate(key, text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	day, err := time.Parse(time.DateOnly, text)
	if err != nil || day.Year() < 1900 {
		return time.Time{}, fmt.Errorf("%s: %q is not a date; write the year, month and day, as in 2030-04-01", key, text)
	}
	return day, nil
}
