package finance

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headrace/headrace/econ/money"
)

// Charges are the yearly costs of a running scheme (Jones 1988, §4.2.18, §4.3
// and Table 4.3).
type Charges struct {
	money.Basis         `yaml:",inline"`
	OperationShare      float64            `yaml:"operation_share" doc:"Operation and maintenance a year, as a share of the capital cost: 0.02 is 2%." range:"0,0.5"`
	OperationPerYear    float64            `yaml:"operation_per_year" doc:"Operation and maintenance a year for each scheme, whatever its size." range:"0,"`
	OperationPerKW      float64            `yaml:"operation_per_kw" doc:"Operation and maintenance a year for each kW." range:"0,"`
	OperationPerMWh     float64            `yaml:"operation_per_mwh" doc:"Operation and maintenance for each MWh." range:"0,"`
	InsuranceShare      float64            `yaml:"insurance_share" doc:"Insurance a year, as a share of the capital cost." range:"0,0.5"`
	StandingPerMonth    float64            `yaml:"standing_per_month" doc:"Standing charge a month for the grid connection." range:"0,"`
	CapacityPerKVAMonth float64            `yaml:"capacity_per_kva_month" doc:"Charge a month for each kVA of export capacity." range:"0,"`
	PowerFactor         float64            `yaml:"power_factor" doc:"kW for each kVA of export capacity." range:"(0,1"`
	AbstractionPer1000  float64            `yaml:"abstraction_per_1000_m3" doc:"Charge for each 1,000 m³ turbined, where abstraction_by_region does not list the site's region." range:"0,"`
	AbstractionByRegion map[string]float64 `yaml:"abstraction_by_region" doc:"Charge for each 1,000 m³ turbined, by the name of the site's region, in any letter case." range:"0,"`
	RatesShare          float64            `yaml:"rates_share" doc:"Local rates a year, as a share of the capital cost." range:"0,0.5"`
	RatesPerMWh         float64            `yaml:"rates_per_mwh" doc:"Local rates by formula, for each MWh." range:"0,"`
	RatesRevenueShare   float64            `yaml:"rates_revenue_share" doc:"Local rates, as a share of gross revenue." range:"0,0.5"`
	RoyaltyShare        float64            `yaml:"royalty_share" doc:"Royalty or rent, as a share of gross revenue." range:"0,0.9"`
	Escalation          float64            `yaml:"escalation" doc:"Real growth a year of all charges that are not shares of revenue, as a fraction, after the first operating year." range:"-0.5,0.5"`
}

// Validate reports charges that cannot be applied.
func (c Charges) Validate() error {
	if c.CapacityPerKVAMonth > 0 && !(c.PowerFactor > 0) {
		return errors.New("capacity_per_kva_month: needs a power_factor above 0")
	}
	if c.RoyaltyShare+c.RatesRevenueShare >= 1 {
		return errors.New("royalty_share: it and rates_revenue_share take all the revenue; lower one")
	}
	seen := map[string]string{}
	for _, region := range slices.Sorted(maps.Keys(c.AbstractionByRegion)) {
		if other, twice := seen[regionKey(region)]; twice {
			return fmt.Errorf("abstraction_by_region: lists one region as both %q and %q; keep one", other, region)
		}
		seen[regionKey(region)] = region
	}
	return nil
}

func regionKey(name string) string { return strings.ToLower(strings.TrimSpace(name)) }

// scaled returns the charges with every amount multiplied by factor, and the
// regions under their keys.
func (c Charges) scaled(factor float64) Charges {
	for _, amount := range []*float64{
		&c.OperationPerYear, &c.OperationPerKW, &c.OperationPerMWh, &c.StandingPerMonth,
		&c.CapacityPerKVAMonth, &c.AbstractionPer1000, &c.RatesPerMWh,
	} {
		*amount *= factor
	}
	regions := make(map[string]float64, len(c.AbstractionByRegion))
	for region, rate := range c.AbstractionByRegion {
		regions[regionKey(region)] = rate * factor
	}
	c.AbstractionByRegion = regions
	return c
}

// annualCharges holds the charges of the first operating year, except the shares of revenue.
type annualCharges struct{ operation, insurance, connection, abstraction, rates float64 }

func (b annualCharges) total() float64 {
	return b.operation + b.insurance + b.connection + b.abstraction + b.rates
}

func (m *Model) firstYearCharges(s *Scheme) annualCharges {
	c := &m.charges
	capital := s.CapitalCost * m.capitalFactor
	b := annualCharges{
		operation: c.OperationShare*capital + c.OperationPerYear + c.OperationPerKW*s.CapacityKW + c.OperationPerMWh*s.EnergyMWh,
		insurance: c.InsuranceShare * capital,
		rates:     c.RatesShare*capital + c.RatesPerMWh*s.EnergyMWh,
	}
	if !m.plan.Isolated(&s.Output) {
		b.connection = 12 * c.StandingPerMonth
		if c.CapacityPerKVAMonth > 0 {
			b.connection += 12 * c.CapacityPerKVAMonth * s.CapacityKW / c.PowerFactor
		}
	}
	rate, _ := m.AbstractionPer1000M3(s.Region)
	b.abstraction = rate * s.WaterM3 / 1000
	return b
}

// revenueRates returns the part of a year's local rates that follows its revenue.
func (m *Model) revenueRates(y *Year) float64 {
	return (y.Sales + y.Support) * m.charges.RatesRevenueShare
}

// AbstractionPer1000M3 returns the abstraction charge in a region, and whether
// the charges list that region by name.
func (m *Model) AbstractionPer1000M3(region string) (rate float64, listed bool) {
	if len(m.charges.AbstractionByRegion) > 0 {
		if rate, listed := m.charges.AbstractionByRegion[regionKey(region)]; listed {
			return rate, true
		}
	}
	return m.charges.AbstractionPer1000, false
}
