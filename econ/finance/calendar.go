package finance

import "math"

// yearShares says how much of each of a scheme's amounts falls in one year, in
// real terms.
type yearShares struct {
	// Shares of the capital cost.
	building    float64
	replacement float64
	residual    float64

	// A multiple of the first operating year's charges.
	charges float64

	// Shares of the capital cost net of grant.
	depreciation float64
	drawn        float64 // from the loan
	interest     float64
	repaid       float64
}

// newCalendar returns the shares of each building year, then each operating year.
func newCalendar(t Terms, chargeEscalation float64) []yearShares {
	building := len(t.BuildingShares)
	years := make([]yearShares, building+t.LifeYears)
	total := 0.0
	for _, share := range t.BuildingShares {
		total += share
	}
	for y, share := range t.BuildingShares {
		years[y].building = share / total
	}
	for y := range t.LifeYears {
		years[building+y].charges = math.Pow(1+chargeEscalation, float64(y))
	}
	for _, r := range t.Replacements {
		if r.Year < t.LifeYears {
			years[building+r.Year-1].replacement += r.Share
		}
	}
	years[len(years)-1].residual = t.ResidualShare

	// Loans and tax allowances are fixed in cash, so they are worked out in
	// cash and deflated by the price level of each year.
	priceLevel := make([]float64, len(years))
	for y := range priceLevel {
		priceLevel[y] = math.Pow(1+t.Inflation, float64(y))
	}
	if t.Tax != nil {
		t.Tax.depreciate(years, building, priceLevel)
	}
	if t.Debt != nil {
		t.Debt.schedule(years, building, priceLevel)
	}
	return years
}

// depreciate fills in the tax allowances, by straight line or reducing balance.
// The last year writes off the remaining book value.
func (x *Tax) depreciate(years []yearShares, building int, priceLevel []float64) {
	cost := 0.0
	for y := range building {
		cost += years[y].building * priceLevel[y]
	}
	bookValue := cost
	for y := building; y < len(years); y++ {
		allowance := bookValue * x.DepreciationRate
		if x.DepreciationYears > 0 {
			allowance = min(bookValue, cost/float64(x.DepreciationYears))
		}
		if y == len(years)-1 {
			allowance = bookValue
		}
		years[y].depreciation = allowance / priceLevel[y]
		bookValue -= allowance
	}
}

// schedule fills in the loan, following ESHA (2004) §8.4.3.2: interest alone
// during the grace period, then level instalments.
func (d *Debt) schedule(years []yearShares, building int, priceLevel []float64) {
	owed := 0.0
	for y := d.EquityOnlyYears; y < building; y++ {
		switch d.BuildingInterest {
		case "waived":
		case "paid":
			years[y].interest = owed * d.Rate / priceLevel[y]
		default: // capitalised
			owed += owed * d.Rate
		}
		years[y].drawn = d.Share * years[y].building
		owed += years[y].drawn * priceLevel[y]
	}
	instalment := owed / annuityFactor(d.Rate, d.TermYears-d.GraceYears)
	for y := building; y < building+d.TermYears; y++ {
		interest := owed * d.Rate
		years[y].interest = interest / priceLevel[y]
		if y >= building+d.GraceYears {
			years[y].repaid = (instalment - interest) / priceLevel[y]
			owed -= instalment - interest
		}
	}
}

// annuityFactor is the present value of 1 a year (Jones 1988, §4.5.1).
func annuityFactor(rate float64, years int) float64 {
	if rate == 0 {
		return float64(years)
	}
	return -math.Expm1(-float64(years)*math.Log1p(rate)) / rate
}
