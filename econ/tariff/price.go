package tariff

import (
	"errors"
	"fmt"
	"math"

	"github.com/headrace/headrace/econ/money"
)

// Price is a rate, or bands of rates, or a yearly path, with its money and the
// way it moves from year to year.
type Price struct {
	money.Basis      `yaml:",inline"`
	Rate             `yaml:",inline"`
	Bands            []Band      `yaml:"bands" doc:"Rates by capacity: all of a scheme's energy is paid at the rate of its band."`
	Path             []PathPoint `yaml:"path" doc:"Real prices by year. Years between rows are interpolated, and the last price is held."`
	PathFile         string      `yaml:"path_file" path:"true" doc:"A table with the columns year and price_per_mwh, read in place of path."`
	PathStartYear    *int        `yaml:"path_start_year" doc:"Year of the path in which schemes start to run; its first year if left out."`
	AdjustmentPerMWh float64     `yaml:"adjustment_per_mwh" doc:"Amount added to every price of a MWh, such as a fuel adjustment; it may be negative."`
	MonthlyFactors   []float64   `yaml:"monthly_factors" doc:"Twelve multipliers of the price, January first, which give any price a seasonal shape."`
	Factor           *float64    `yaml:"factor" doc:"Multiplier of the whole price, for sweeps over a price that has many parts." range:"0,"`
	Escalation       float64     `yaml:"escalation" doc:"Real growth of the price a year, as a fraction, after the first operating year." range:"-0.5,0.5"`
	Indexation       *float64    `yaml:"indexation" doc:"Share of inflation by which the price is raised each year: 1, or left out, keeps its real value; 0 fixes it in cash." range:"0,1"`
}

// Band is the rate for schemes above one capacity and up to another.
type Band struct {
	FromKW *float64 `yaml:"from_kw" doc:"Capacity above which the band starts, kW; the end of the band before if left out." range:"0,"`
	ToKW   *float64 `yaml:"to_kw" doc:"Largest capacity in the band, kW; the last band may leave it out." range:"(0,"`
	Rate   `yaml:",inline"`
}

// PathPoint is one row of a price path.
type PathPoint struct {
	Year        int      `yaml:"year" doc:"Calendar year, or operating year."`
	PricePerMWh *float64 `yaml:"price_per_mwh" doc:"Real price of a MWh in that year." range:"0,"`
}

// Flat returns one price for all energy, with the money and the movement from
// year to year of p.
func (p Price) Flat(perMWh float64) Price {
	return Price{
		Basis:      p.Basis,
		Rate:       Rate{PricePerMWh: &perMWh},
		Escalation: p.Escalation,
		Indexation: p.Indexation,
	}
}

// Validate reports a price that is missing or given twice, and bands, tiers or
// periods with a gap or an overlap.
func (p Price) Validate() error {
	if len(p.MonthlyFactors) > 0 {
		if err := checkMonthly("monthly_factors", p.MonthlyFactors); err != nil {
			return err
		}
	}
	hasPath := len(p.Path) > 0 || p.PathFile != ""
	switch {
	case hasPath && (p.Rate.stated() || len(p.Bands) > 0):
		return errors.New("a path holds its own prices; remove the other price, or the path")
	case hasPath:
		return p.checkPath()
	case p.PathStartYear != nil:
		return errors.New("path_start_year is given without a path; add path or path_file")
	case len(p.Bands) == 0:
		return p.Rate.check()
	case p.Rate.stated():
		return errors.New("bands hold their own prices; remove the price beside them, or the bands")
	}
	intervals := make([]interval, len(p.Bands))
	for i, b := range p.Bands {
		if err := b.Rate.check(); err != nil {
			return fmt.Errorf("bands[%d]: %w", i, err)
		}
		intervals[i] = interval{from: b.FromKW, to: b.ToKW}
	}
	return checkIntervals("band", "kW", intervals)
}

func (p Price) checkPath() error {
	if p.PathFile != "" && len(p.Path) > 0 {
		return errors.New("path and path_file are both given; keep one")
	}
	for i, point := range p.Path {
		if point.PricePerMWh == nil {
			return fmt.Errorf("path: has no price for year %d; add price_per_mwh", point.Year)
		}
		if i > 0 && point.Year <= p.Path[i-1].Year {
			return fmt.Errorf("path: year %d follows year %d; list each year once, in order", point.Year, p.Path[i-1].Year)
		}
	}
	if len(p.Path) > 0 && p.PathStartYear != nil {
		first := p.Path[0].Year
		last := p.Path[len(p.Path)-1].Year
		if *p.PathStartYear < first || *p.PathStartYear > last {
			return fmt.Errorf("path_start_year: %d is outside the path, which runs from %d to %d", *p.PathStartYear, first, last)
		}
	}
	return nil
}

// pathPerMWh returns the price of the path in an operating year, from 0.
func (p Price) pathPerMWh(year int) float64 {
	year += valueOr(p.PathStartYear, p.Path[0].Year)
	for i := 1; i < len(p.Path); i++ {
		a := p.Path[i-1]
		b := p.Path[i]
		if year < b.Year {
			return *a.PricePerMWh + (*b.PricePerMWh-*a.PricePerMWh)*float64(year-a.Year)/float64(b.Year-a.Year)
		}
	}
	return *p.Path[len(p.Path)-1].PricePerMWh
}

// yearFactors returns the multiplier of the price in each operating year. For a
// path they are the prices themselves, and the rate that they multiply is 1.
func (p Price) yearFactors(years, termYears int, inflation float64) []float64 {
	growth := (1 + p.Escalation) * (1 + valueOr(p.Indexation, 1)*inflation) / (1 + inflation)
	yearFactors := make([]float64, years)
	for y := range min(years, termYears) {
		yearFactors[y] = math.Pow(growth, float64(y))
		if len(p.Path) > 0 {
			yearFactors[y] *= p.pathPerMWh(y) + p.AdjustmentPerMWh
		}
	}
	return yearFactors
}
