package appraise

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// summary gathers the schemes of one scenario, in rank order.
type summary struct {
	*Scenario
	row      tables.ScenarioTotal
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

func (sum *summary) add(s *tables.Scheme, p *pick) {
	if sum.visits != nil {
		sum.desk = append(sum.desk, deskSite{id: s.SiteID, headM: s.GrossHeadM, capacityKW: p.option.CapacityKW, energyMWh: p.option.EnergyMWh})
	}
	if len(sum.Settings.Charges.AbstractionByRegion) > 0 {
		if _, listed := sum.Model.AbstractionPer1000M3(s.Region); !listed {
			sum.unlisted[s.Region] = true
		}
	}
	sum.onSite = sum.onSite || p.onSiteDemand
	if !s.Viable {
		return
	}
	if s.SeveralIRRs && s.NPV < 0 && s.IRR > sum.Settings.Finance.DiscountRate {
		sum.doubtful++
	}
	sum.viable.Add(p.option.CapacityKW, p.option.EnergyMWh, s.CapitalCost)
	sum.results.add(s, p.option.CapacityKW)
	sum.row.NPV += s.NPV
	sum.row.CO2AvoidedT += s.CO2AvoidedT
	sum.row.PublicCost += s.PublicCost
	sum.row.PublicCostFirstYear += s.PublicCostFirstYear
	if s.ViableUnaided {
		sum.row.UnneededSupport += max(s.PublicCost, 0)
	}
}

// summarise adds a finished scenario to the short tables.
func (a *appraisal) summarise(ctx context.Context, r *ranking) (err error) {
	s := r.Scenario
	row := r.summary.compare(a.Comparison)
	if s == a.base() {
		a.Economic = r.economic
		total := outcome{capacityMW: row.CapacityMW, energyGWh: row.EnergyGWh, publicCost: row.PublicCost}
		a.counterfactuals = []counterfactual{{of: s, outcome: total}}
	}
	if s == a.base() && row.Schemes == 0 {
		if row.Answer, err = a.firstPrice(ctx, s); err != nil {
			return err
		}
	}
	if row.CostPerExtraMWh, err = a.costPerExtraMWh(ctx, s, r.selection, &row); err != nil {
		return err
	}
	a.Comparison = append(a.Comparison, row)
	a.classes, a.shares = r.summary.results.appendRows(s.Name, a.classes, a.shares)
	if s.Holds == "" {
		a.envelope = append(a.envelope, r.envelope...)
	}
	a.Notices.Add(r.summary.notices()...)
	if s.visits != nil {
		strata, notices, err := s.visits.estimate(s, r.summary.desk)
		if err != nil {
			return err
		}
		a.strata = append(a.strata, strata...)
		a.Notices.Add(notices...)
	}
	if s.Sweep != "" {
		return nil
	}
	swings, err := a.swings(ctx, r, &row)
	a.sensitivity = append(a.sensitivity, swings...)
	return err
}

// notices tells of settings that did not do what they seem to.
func (sum *summary) notices() (notices notice.List) {
	if len(sum.unlisted) > 0 {
		regions := slices.Sorted(maps.Keys(sum.unlisted))
		if regions[0] == "" {
			regions[0] = "no named region"
		}
		notices.Add(sum.notice("sites in %s pay the general abstraction charge of %g for 1,000 m³, since abstraction_by_region does not list them.",
			firstFew(regions), sum.Settings.Charges.AbstractionPer1000))
	}
	if use := sum.Settings.Tariff.OnSite; use != nil && !use.AllSites && !sum.onSite {
		notices.Add(sum.notice("no scheme has on_site_demand, so tariff.on_site changes nothing; add that column to the sites, or set all_sites."))
	}
	if sum.doubtful > 0 {
		notices.Addf(NoticePrefix+"%s: %d of the viable schemes have a negative NPV: late losses give them several IRRs, and the highest is used. See several_irrs and npv in schemes.", sum.Name, sum.doubtful)
	}
	return notices
}

func firstFew(names []string) string {
	const few = 5
	if len(names) > few {
		return strings.Join(names[:few], ", ") + " and others"
	}
	return strings.Join(names, ", ")
}

// compare completes the scenario's row. The first of the earlier rows is base.
func (sum *summary) compare(earlier []tables.ScenarioTotal) tables.ScenarioTotal {
	row := sum.row
	terms := sum.Settings.Finance
	row.Scenario = sum.Name
	row.Description = sum.Description
	if d := sum.Settings.Deployment; d != nil && d.Support != nil {
		row.Description = strings.TrimSpace(row.Description + " (its support by date counts only in deployment)")
	}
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
	const roundingError = 1e-10
	if math.Abs(a-b) <= roundingError*b {
		return 0
	}
	return a - b
}
