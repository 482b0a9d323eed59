package finance

import (
	"errors"
	"fmt"
	"math"
)

const (
	maxBuildingYears = 20
	maxLifeYears     = 100
	maxYears         = maxBuildingYears + maxLifeYears
)

// Terms are the financial settings of an appraisal.
type Terms struct {
	DiscountRate      float64       `yaml:"discount_rate" doc:"Real discount rate for NPV and levelised cost, as a fraction: 0.08 is 8%." range:"0,0.5"`
	HurdleRate        *float64      `yaml:"hurdle_rate" doc:"Real IRR at which a scheme counts as viable, and at which NPV chooses designs and schemes, as a fraction; the discount rate if left out." range:"0,0.5"`
	DecliningRates    []RateStep    `yaml:"declining_rates" doc:"Discount rates by year for npv_declining; the first starts in year 0."`
	LifeYears         int           `yaml:"life_years" doc:"Operating years." range:"1,100"`
	BuildingShares    []float64     `yaml:"building_shares" doc:"Share of the capital spent in each building year; they add up to 1. Operation starts in the year after the last."`
	DiscountFirstYear bool          `yaml:"discount_first_year" doc:"If true, the first building year is discounted by one year, as a spreadsheet's NPV does; otherwise it is year 0."`
	CapitalCostFactor float64       `yaml:"capital_cost_factor" doc:"Multiplier of every capital cost." range:"(0,100"`
	Replacements      []Replacement `yaml:"replacements" doc:"Renewals of equipment during the life."`
	ResidualShare     float64       `yaml:"residual_share" doc:"Value left at the end of the life, as a share of the capital cost; negative for a cost of removal." range:"-1,1"`
	Inflation         float64       `yaml:"inflation" doc:"Inflation a year, as a fraction. It wears down debt, tax allowances and prices that are not fully indexed." range:"0,0.5"`
	Debt              *Debt         `yaml:"debt" doc:"A loan for part of the capital. It changes the equity IRR alone."`
	Tax               *Tax          `yaml:"tax" doc:"Tax on profit. With it, IRR and NPV are after tax."`
	CO2TonnesPerMWh   float64       `yaml:"co2_tonnes_per_mwh" doc:"Carbon dioxide from the generation that a scheme displaces, tonnes for each MWh." range:"0,2"`
}

// RateStep is one step of a declining discount rate (ESHA 2004, §8.4.2.1).
type RateStep struct {
	FromYear int     `yaml:"from_year" doc:"First year that is discounted at this rate." range:"0,"`
	Rate     float64 `yaml:"rate" doc:"Real discount rate, as a fraction." range:"0,0.5"`
}

// Replacement is a renewal of equipment (Ramos 2000, §10.2.4.1).
type Replacement struct {
	Year  int     `yaml:"year" doc:"Operating year in which it is paid, from 1. One that falls in or after the last year is not made." range:"1,100"`
	Share float64 `yaml:"share" doc:"Its cost, as a share of the capital cost." range:"0,1"`
}

// Debt is a loan that is repaid by level instalments.
type Debt struct {
	Share            float64 `yaml:"share" doc:"Share of the capital, net of grant, that is borrowed." range:"0,1"`
	Rate             float64 `yaml:"rate" doc:"Interest a year in cash terms, as a fraction." range:"0,0.5"`
	TermYears        int     `yaml:"term_years" doc:"Operating years until the loan is repaid, the grace period included." range:"1,100"`
	GraceYears       int     `yaml:"grace_years" doc:"Operating years in which only interest is paid." range:"0,99"`
	EquityOnlyYears  int     `yaml:"equity_only_years" doc:"Building years that the owner pays for alone before the loan is first drawn." range:"0,19"`
	BuildingInterest string  `yaml:"building_interest" doc:"What becomes of interest during building; it is added to the loan if left out." enum:"capitalised,paid,waived"`
}

// Tax is a tax on profit after interest and depreciation.
type Tax struct {
	Rate              float64 `yaml:"rate" doc:"Tax as a fraction of taxable profit." range:"0,0.9"`
	DepreciationYears int     `yaml:"depreciation_years" doc:"Years over which capital, net of grant, is written off in equal parts." range:"0,100"`
	DepreciationRate  float64 `yaml:"depreciation_rate" doc:"Fraction of the remaining value that is written off each year, in place of depreciation_years." range:"0,1"`
	OffsetLosses      bool    `yaml:"offset_losses" doc:"If true, a loss saves tax on the owner's other profits at once; otherwise it is carried forward."`
}

// Hurdle returns the IRR at which a scheme counts as viable.
func (t Terms) Hurdle() float64 {
	if t.HurdleRate != nil {
		return *t.HurdleRate
	}
	return t.DiscountRate
}

// Validate reports terms that contradict one another.
func (t Terms) Validate() error {
	if t.LifeYears < 1 || t.LifeYears > maxLifeYears {
		return fmt.Errorf("life_years: %d is out of range; give 1 to %d", t.LifeYears, maxLifeYears)
	}
	if !(t.CapitalCostFactor > 0) {
		return errors.New("capital_cost_factor: must be above 0; 1 leaves costs as they are")
	}
	sum := 0.0
	for _, share := range t.BuildingShares {
		if share < 0 {
			return fmt.Errorf("building_shares: holds %g; no share may be negative", share)
		}
		sum += share
	}
	if !(math.Abs(sum-1) < 1e-6) || len(t.BuildingShares) > maxBuildingYears {
		return fmt.Errorf("building_shares: they add up to %.7g over %d years; give up to %d fractions that add up to 1", sum, len(t.BuildingShares), maxBuildingYears)
	}
	for i, s := range t.DecliningRates {
		startsLate := i == 0 && s.FromYear != 0
		outOfOrder := i > 0 && s.FromYear <= t.DecliningRates[i-1].FromYear
		if startsLate || outOfOrder {
			return errors.New("declining_rates: must start with from_year 0 and go on in order of year")
		}
	}
	for i, r := range t.Replacements {
		if r.Year < 1 {
			return fmt.Errorf("replacements[%d]: has no year; give the operating year, from 1", i)
		}
	}
	if d := t.Debt; d != nil {
		switch {
		case d.GraceYears >= d.TermYears:
			return fmt.Errorf("debt.term_years: %d leaves no year for repayment after %d years of grace; make it longer", d.TermYears, d.GraceYears)
		case d.TermYears > t.LifeYears:
			return fmt.Errorf("debt.term_years: %d is longer than life_years (%d); shorten the loan", d.TermYears, t.LifeYears)
		case d.EquityOnlyYears >= len(t.BuildingShares):
			return fmt.Errorf("debt.equity_only_years: %d leaves no building year in which to draw the loan; lower it", d.EquityOnlyYears)
		}
	}
	if x := t.Tax; x != nil && (x.DepreciationYears > 0) == (x.DepreciationRate > 0) {
		return errors.New("tax: needs one way to write off capital; give either depreciation_years or depreciation_rate")
	}
	return nil
}
