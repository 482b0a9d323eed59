package tariff

import "math"

// schedule is a Price reduced to numbers in the money of the run.
type schedule struct {
	bands       []bandPrices // none where the tariff lacks this part
	yearFactors []float64    // multiplier of the price in each operating year
	source      Price
	scale       float64 // from the money of source to that of the run
}

type bandPrices struct {
	toKW    float64
	monthly [12]float64 // price of a MWh; with tiers, the multiplier of theirs
	flat    bool        // all months are alike
	tiers   []tierPrice
}

type tierPrice struct{ toMWh, perMWh float64 }

// newSchedule multiplies every price of p by scale. mean gives what a rate pays
// for a MWh in a month.
func newSchedule(p Price, scale float64, yearFactors []float64, mean func(r Rate, month int) float64) schedule {
	bands := p.Bands
	if len(bands) == 0 {
		bands = []Band{{Rate: p.Rate}}
	}
	s := schedule{yearFactors: yearFactors, source: p, scale: scale}
	for _, band := range bands {
		b := bandPrices{toKW: valueOr(band.ToKW, math.Inf(1)), flat: true}
		for _, t := range band.Tiers {
			b.tiers = append(b.tiers, tierPrice{
				toMWh:  valueOr(t.ToMWh, math.Inf(1)),
				perMWh: *t.PricePerMWh + p.AdjustmentPerMWh,
			})
		}
		for m := range b.monthly {
			b.monthly[m] = scale * valueOr(p.Factor, 1)
			if len(p.MonthlyFactors) > 0 {
				b.monthly[m] *= p.MonthlyFactors[m]
			}
			if len(b.tiers)+len(p.Path) == 0 {
				b.monthly[m] *= mean(band.Rate, m) + p.AdjustmentPerMWh
			}
			b.flat = b.flat && b.monthly[m] == b.monthly[0]
		}
		s.bands = append(s.bands, b)
	}
	return s
}

// value returns what a share of the output is paid in a year whose factor is 1,
// and whether the scheme falls in any band.
func (s *schedule) value(o *Output, share float64) (amount float64, qualifies bool) {
	for i := range s.bands {
		if b := &s.bands[i]; o.CapacityKW <= b.toKW {
			return b.value(o, share), true
		}
	}
	return 0, false
}

func (b *bandPrices) value(o *Output, share float64) float64 {
	amount := b.monthly[0] * o.EnergyMWh
	if !b.flat {
		amount = 0
		for m := range b.monthly {
			amount += b.monthly[m] * o.MonthlyMWh[m]
		}
	}
	if len(b.tiers) == 0 || amount == 0 {
		return amount * share
	}
	var paid, from float64
	for _, t := range b.tiers {
		to := min(t.toMWh, o.EnergyMWh*share)
		paid += (to - from) * t.perMWh
		from = to
	}
	// With tiers, amount over energy is the mean of the monthly multipliers.
	return paid * amount / o.EnergyMWh
}

// pricesAllOutput reports whether no tier ends without another after it.
func (s *schedule) pricesAllOutput() bool {
	for _, b := range s.bands {
		if n := len(b.tiers); n > 0 && !math.IsInf(b.tiers[n-1].toMWh, 1) {
			return false
		}
	}
	return true
}
