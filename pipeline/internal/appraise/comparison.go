package appraise

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/headrace/headrace/econ/supply"
)

// comparisonRow totals the viable schemes of a scenario, and sets them beside those of base.
type comparisonRow struct {
	Scenario            string  `col:"scenario" doc:"Name of the scenario."`
	Description         string  `col:"description" doc:"Its description, and the swept values."`
	HurdleRate          float64 `col:"hurdle_rate" doc:"IRR that a scheme must reach to be counted in this row."`
	DiscountRate        float64 `col:"discount_rate" doc:"Rate of the present values."`
	Schemes             int     `col:"schemes" doc:"Number of viable schemes."`
	CapacityMW          float64 `col:"capacity_mw" doc:"Their capacity, MW."`
	EnergyGWh           float64 `col:"energy_gwh" doc:"Their output in a mean year, GWh."`
	Investment          float64 `col:"investment" doc:"Their capital cost."`
	NPV                 float64 `col:"npv" doc:"Their net present value."`
	CO2AvoidedT         float64 `col:"co2_avoided_t" doc:"Carbon dioxide that they avoid in a year, tonnes."`
	PublicCost          float64 `col:"public_cost" doc:"Present value of what they are paid beyond the market price, grants included."`
	PublicCostFirstYear float64 `col:"public_cost_first_year" doc:"The same in the first operating year, without grants."`
	ExtraCapacityMW     float64 `col:"extra_capacity_mw" doc:"Viable capacity beyond that of base, MW."`
	ExtraEnergyGWh      float64 `col:"extra_energy_gwh" doc:"Viable output beyond that of base, GWh a year."`
	CostPerExtraMWh     float64 `col:"public_cost_per_extra_mwh" doc:"Extra public cost over extra discounted output, both against the same scenario under the tariff of base, or without support if it has its own market price or on-site use; null where there is no extra output."`
	UnneededSupport     float64 `col:"unneeded_support" doc:"The part of the public cost that goes to sites that are viable without it."`
	MarketPriceOf       string  `col:"market_price_of" doc:"The scenario whose export price is taken as the market's."`
	DesignsOf           string  `col:"designs_of" doc:"The scenario that chose the schemes and their designs."`
	Sweep               string  `col:"sweep" doc:"The scenario that this is a step of."`
	SweepSetting        string  `col:"sweep_setting" doc:"The swept setting, where there is only one."`
	SweepValue          float64 `col:"sweep_value" doc:"Its value in this step."`
	TargetValue         float64 `col:"target_value" doc:"The lowest price or premium of a MWh, or grant share, that meets the target; null if none does."`
	Answer              string  `col:"answer" doc:"The answer to the target, in words."`
	Currency            string  `col:"currency" doc:"Currency of every amount."`
	PriceYear           int     `col:"price_year" doc:"Year of their prices."`
}

// summary gathers the schemes of one scenario, in rank order.
type summary struct {
	*Scenario
	row      comparisonRow
	viable   supply.Total
	results  resultTables
	desk     []deskSite
	onSite   bool            // some site has on-site demand
	doubtful int             // viable schemes whose highest IRR hides a loss
	unlisted map[string]bool // regions without an abstraction charge of their own
}

func newSummary(s *Scenario) *summary {
	return &summary{Scenario: s, results: newResultTables(s.classes()), unlisted: map[string]bool{}}
}

func (s *Scenario) classes() supply.Classes {
	return supply.Classes{HeadEdgesM: s.Settings.Analysis.HeadEdgesM, CapacityEdgesKW: s.Settings.Analysis.CapacityEdgesKW}
}

func (sum *summary) add(s *Scheme) {
	if sum.visits != nil {
		sum.desk = append(sum.desk, deskSite{id: s.SiteID, headM: s.GrossHeadM, capacityKW: s.Money.CapacityKW, energyMWh: s.Money.EnergyMWh})
	}
	if len(sum.Settings.Charges.AbstractionByRegion) > 0 {
		if _, listed := sum.Model.AbstractionPer1000M3(s.Region); !listed {
			sum.unlisted[s.Region] = true
		}
	}
	sum.onSite = sum.onSite || s.Money.OnSiteDemand
	if !s.Viable {
		return
	}
	if s.SeveralIRRs && s.NPV < 0 && s.IRR > sum.Settings.Finance.DiscountRate {
		sum.doubtful++
	}
	sum.viable.Add(s.Money.CapacityKW, s.Money.EnergyMWh, s.CapitalCost)
	sum.results.add(s)
	sum.row.NPV += s.NPV
	sum.row.CO2AvoidedT += s.CO2AvoidedT
	sum.row.PublicCost += s.PublicCost
	sum.row.PublicCostFirstYear += s.PublicCostFirstYear
	if s.ViableUnaided {
		sum.row.UnneededSupport += max(s.PublicCost, 0)
	}
}

// summarise adds a finished scenario to the small tables.
func (r *run) summarise(ctx context.Context, sum *summary, sel *selection, merits []supply.Merit) error {
	s := sum.Scenario
	out := r.out
	row := sum.compare(out.comparison)
	if s == r.scenarios[0] {
		r.counterfactuals = []counterfactual{{s, outcome{capacityMW: row.CapacityMW, energyGWh: row.EnergyGWh, publicCost: row.PublicCost}}}
	}
	var err error
	if row.CostPerExtraMWh, err = r.costPerExtraMWh(ctx, s, sel, &row); err != nil {
		return err
	}
	out.comparison = append(out.comparison, row)
	out.classes, out.shares = sum.results.appendRows(s.Name, out.classes, out.shares)
	if s.Holds == "" {
		out.envelope = append(out.envelope, sel.envelope...)
	}
	if len(sum.unlisted) > 0 {
		regions := slices.Sorted(maps.Keys(sum.unlisted))
		if regions[0] == "" {
			regions[0] = "no named region"
		}
		s.notice(r.job, "sites in %s pay the general abstraction charge of %g for 1,000 m³, since abstraction_by_region does not list them.",
			firstFew(regions), s.Settings.Charges.AbstractionPer1000)
	}
	if use := s.Settings.Tariff.OnSite; use != nil && !use.AllSites && !sum.onSite {
		s.notice(r.job, "no scheme has on_site_demand, so tariff.on_site changes nothing; add that column to the sites, or set all_sites.")
	}
	if sum.doubtful > 0 {
		r.job.Notice(NoticePrefix+"%s: %d of the viable schemes have a negative NPV: late losses give them several IRRs, and the highest is used. See several_irrs and npv in schemes.", s.Name, sum.doubtful)
	}
	if s.visits != nil {
		rows, err := s.visits.estimate(r.job, s, sum.desk)
		if err != nil {
			return err
		}
		out.sample = append(out.sample, rows...)
	}
	if s.Sweep != "" {
		return nil
	}
	rows, err := r.sensitivity(ctx, s, sel.picks, merits)
	out.sensitivity = append(out.sensitivity, rows...)
	return err
}

func firstFew(names []string) string {
	if len(names) > 5 {
		return strings.Join(names[:5], ", ") + " and others"
	}
	return strings.Join(names, ", ")
}

// compare completes the scenario's row. The first of the earlier rows is base.
func (sum *summary) compare(earlier []comparisonRow) comparisonRow {
	row := sum.row
	terms := sum.Settings.Finance
	row.Scenario = sum.Name
	row.Description = sum.Description
	row.HurdleRate = terms.Hurdle()
	row.DiscountRate = terms.DiscountRate
	row.Schemes = sum.viable.Schemes
	row.CapacityMW = sum.viable.CapacityKW / 1e3
	row.EnergyGWh = sum.viable.EnergyMWh / 1e3
	row.Investment = sum.viable.CapitalCost
	row.Currency = sum.Settings.Money.Currency
	row.PriceYear = sum.Settings.Money.PriceYear
	row.SweepValue = math.NaN()
	row.TargetValue = math.NaN()
	row.MarketPriceOf = sum.Name
	row.DesignsOf = sum.Name
	row.Sweep = sum.Sweep
	row.Answer = sum.answer.text
	if sum.Holds != "" {
		row.DesignsOf = sum.Holds
	}
	if len(sum.Swept) == 1 {
		for setting, value := range sum.Swept {
			row.SweepSetting = setting
			row.SweepValue = value
		}
	}
	if sum.answer.found {
		row.TargetValue = sum.answer.value
	}
	if len(earlier) == 0 {
		return row
	}
	base := earlier[0]
	if !sum.Settings.Tariff.PriceIsMarket() {
		row.MarketPriceOf = base.Scenario
	}
	row.ExtraCapacityMW = difference(row.CapacityMW, base.CapacityMW)
	row.ExtraEnergyGWh = difference(row.EnergyGWh, base.EnergyGWh)
	return row
}

// difference is 0 for two sums of the same numbers in another order.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= 1e-10*b {
		return 0
	}
	return a - b
}
