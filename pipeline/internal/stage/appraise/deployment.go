package appraise

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise/forecast"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// knownStock is the stock of the last scenario that had one. The steps of a sweep
// over lead time, consent or uptake share it.
type knownStock struct {
	*forecast.Stock
	of *configs.Survey
}

func (k *knownStock) serves(s *configs.Survey) bool {
	if k.Stock == nil || s.Differs(k.of, viabilitySettings...) || s.Differs(k.of, "discovery") {
		return false
	}
	dates := *s.Deployment
	known := k.of.Deployment
	dates.UptakePerPoint = known.UptakePerPoint
	dates.LeadYears = known.LeadYears
	dates.LeadSpreadYears = known.LeadSpreadYears
	dates.Consent = known.Consent
	dates.Industry = known.Industry
	same := *s
	same.Deployment = &dates
	return !same.Differs(k.of, "deployment")
}

// deploy forecasts what is built under a scenario that has deployment settings.
func (a *appraisal) deploy(ctx context.Context, s *Scenario) error {
	d := s.Settings.Deployment
	if d == nil {
		return nil
	}
	if !a.stock.serves(s.Settings) {
		stock, err := a.stockOf(ctx, s)
		if err != nil {
			return err
		}
		a.stock = knownStock{Stock: stock, of: s.Settings}
	}
	draws := s.Settings.Uncertainty
	if s.Sweep != "" && !s.Settings.Differs(a.plan.Survey, "uncertainty") {
		draws.Draws = 0 // A sweep may have hundreds of steps.
	}
	rows, err := a.stock.Forecast(ctx, a.Workers, s.Name, d, draws)
	if err != nil {
		return err
	}
	a.deployment = append(a.deployment, rows...)

	if d.Consent != nil {
		for _, name := range slices.Sorted(maps.Keys(d.Consent.ByDesignation)) {
			if !a.stock.HasDesignation(name) {
				a.Notices.Add(s.notice("no scheme that could be built has the designation %q, so its chance of consent changes nothing.", name))
			}
		}
	}
	if d.Support != nil {
		a.noteDatedRates(s)
	}
	if s.Sweep == "" {
		a.Notices.Add(s.notice("%s", forecast.Summary(rows, d)))
	}
	return nil
}

// noteDatedRates tells of rates that look like those of a kWh.
func (a *appraisal) noteDatedRates(s *Scenario) {
	highest := 0.0
	for _, rate := range s.Settings.Deployment.Support.Rates {
		highest = max(highest, *rate.PricePerMWh)
	}
	if highest > 0 && highest < 1 {
		a.Notices.Add(s.notice("every rate of deployment.support is under 1 a MWh; if they are prices of a kWh, multiply them by 1,000."))
	}
}

// Stock returns all that could be built under the named scenario of the run in
// runDir, and its deployment settings, for a fit of those.
func (p *Plan) Stock(ctx context.Context, m env.Machine, runDir, name string) (*forecast.Stock, *configs.Deployment, error) {
	s, err := p.Named(name)
	if err != nil {
		return nil, nil, err
	}
	if s.Settings.Deployment == nil {
		return nil, nil, fmt.Errorf("scenario %s has no deployment settings", name)
	}
	stored, err := store.Open(runDir)
	if err != nil {
		return nil, nil, err
	}
	defer stored.Close()
	a := &appraisal{Machine: m, plan: p, store: stored}
	stock, err := a.stockOf(ctx, s)
	return stock, s.Settings.Deployment, err
}

// stockOf chooses the schemes and their designs afresh for each period of a scenario.
func (a *appraisal) stockOf(ctx context.Context, s *Scenario) (*forecast.Stock, error) {
	periods, err := s.periods(a.base().Settings)
	if err != nil {
		return nil, err
	}
	stock := &forecast.Stock{HurdleRate: s.Settings.Finance.Hurdle(), SpacingM: s.Settings.Search.MinSpacingM}
	if stock.Regions, err = a.regions(ctx); err != nil {
		return nil, err
	}
	type place struct{ batch, row int32 }
	indices := map[place]int{}
	var firstPicks []pick // of each site
	for group := range slices.Chunk(periods, a.groupSize()) {
		var scenarios []*Scenario
		for _, p := range group {
			scenarios = append(scenarios, p.Scenario)
		}
		selections, err := a.choose(ctx, scenarios)
		if err != nil {
			return nil, err
		}
		for k, sel := range selections {
			schemes, err := a.schemesOf(ctx, group[k].Scenario, sel.picks)
			if err != nil {
				return nil, err
			}
			for i, p := range sel.picks {
				at := place{batch: p.batch, row: p.row}
				if _, known := indices[at]; !known {
					indices[at] = len(firstPicks)
					firstPicks = append(firstPicks, p)
				}
				schemes[i].Site = indices[at]
			}
			stock.Periods = append(stock.Periods, forecast.Period{From: group[k].from, Schemes: schemes})
		}
	}

	inStoreOrder := slices.SortedFunc(slices.Values(firstPicks), func(p, q pick) int {
		return cmp.Or(cmp.Compare(p.batch, q.batch), cmp.Compare(p.row, q.row))
	})
	stock.Sites = make([]forecast.Site, len(firstPicks))
	return stock, a.visit(ctx, inStoreOrder, allOf(inStoreOrder), func(_ int, p *pick, at *site.Site) error {
		described := forecast.Site{Region: at.Region, Designations: site.SplitDesignations(at.Designations)}
		if s.Settings.Discover {
			described.Reach = at.Reach()
		}
		stock.Sites[indices[place{batch: p.batch, row: p.row}]] = described
		return nil
	})
}

// regions returns the regions that have a site in the store.
func (a *appraisal) regions(ctx context.Context) ([]string, error) {
	seen := map[string]bool{}
	err := parallel.Ordered(ctx, a.Workers, a.store.Batches(), a.store.Sites, func(sites []site.Site) error {
		for i := range sites {
			if !seen[sites[i].Region] {
				seen[strings.Clone(sites[i].Region)] = true // A copy lets go of the batch.
			}
		}
		return nil
	})
	return slices.Sorted(maps.Keys(seen)), err
}

// schemesOf values the picks of one period.
func (a *appraisal) schemesOf(ctx context.Context, s *Scenario, picks []pick) ([]forecast.Scheme, error) {
	schemes := make([]forecast.Scheme, len(picks))
	return schemes, parallel.Each(ctx, a.Workers, chunks(len(picks)), func(c int) error {
		out := chunk(schemes, c)
		for i, p := range chunk(picks, c) {
			out[i] = s.forecastScheme(p.money())
		}
		return nil
	})
}

func (s *Scenario) forecastScheme(money finance.Scheme) forecast.Scheme {
	// The slope of the IRR is taken between the estimated cost and this share of it.
	const lowerCost = 0.8
	cheaper := money
	cheaper.CapitalCost *= lowerCost
	irr := s.Model.IRR(&money)
	slope := (s.Model.IRR(&cheaper) - irr) / (1/lowerCost - 1)
	if math.IsNaN(slope) {
		slope = 0
	}
	scheme := forecast.Scheme{
		Offer:       deployment.Offer{CapacityKW: money.CapacityKW, IRR: irr, IRRSlope: slope},
		EnergyMWh:   money.EnergyMWh,
		CapitalCost: money.CapitalCost * s.Model.CapitalFactor(),
	}
	scheme.PublicCost, _ = s.publicCost(&money)

	paid := s.Model.Plan()
	market := s.market.Plan()
	paidIncome := paid.Income(&money.Output)
	marketIncome := market.Income(&money.Output)
	scheme.Grant = paid.Grant(scheme.CapitalCost, money.CapacityKW)
	d := s.Settings.Deployment
	scheme.Support = make([]float64, min(s.Settings.Finance.LifeYears, d.LastYear-d.FirstYear+1))
	for year := range scheme.Support {
		sales, support := paid.Year(&paidIncome, year)
		worth, _ := market.Year(&marketIncome, year)
		scheme.Support[year] = sales - worth + support
	}
	return scheme
}
