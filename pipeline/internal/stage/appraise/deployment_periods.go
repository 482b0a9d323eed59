package appraise

import (
	"maps"
	"slices"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/econ/tariff"
)

// period is a scenario as it stands for the schemes that are committed from one day on.
type period struct {
	*Scenario
	from time.Time
}

// nearMissMargins are how far below the hurdle rate free reaches are filled, for the
// draws in which costs turn out low. They are assumed.
var nearMissMargins = []float64{0.015, 0.03}

// periods compiles the scenario once for each change in its dated support.
func (s *Scenario) periods(base *configs.Survey) (periods []period, err error) {
	d := s.Settings.Deployment
	calendar := []deployment.Terms{{From: d.Start()}}
	if d.Support != nil {
		end := time.Date(d.LastYear+1, time.January, 1, 0, 0, 0, 0, time.UTC)
		calendar = deployment.Calendar(d.Support.Open(), d.Support.Degression, d.Start(), end)
	}
	for _, terms := range calendar {
		settings := *s.Settings
		settings.Tariff = withDatedSupport(settings.Tariff, d.Support, terms.Bands)
		// The scenario's own export price is the market's, or not, at every date alike.
		settings.Tariff.PriceIs = "guaranteed"
		if s.Name == configs.BaseScenario || s.Settings.Tariff.PriceIsMarket() {
			settings.Tariff.PriceIs = "market"
		}
		settings.Selection = configs.Selection{}
		for _, margin := range nearMissMargins {
			settings.Selection.FillRates = append(settings.Selection.FillRates, settings.Finance.Hurdle()-margin)
		}
		dated := *s
		dated.Settings = &settings
		dated.isTrial = true
		if err := dated.compile(base); err != nil {
			return nil, err
		}
		periods = append(periods, period{Scenario: &dated, from: terms.From})
	}
	return periods, nil
}

func withDatedSupport(t tariff.Tariff, dated *configs.DatedSupport, bands []tariff.Band) tariff.Tariff {
	if len(bands) == 0 {
		return t
	}
	support := tariff.Support{Price: tariff.Price{Basis: dated.Basis, Bands: bands}, TermYears: dated.TermYears}
	if dated.PaidAs == "premium" {
		t.Premium = &tariff.Premium{Support: support}
	} else {
		t.ContractForDifference = &tariff.Contract{Support: support, OneWay: true}
	}
	return t
}

// checkDeployment refuses deployment settings that do not fit the rest of the scenario.
func (s *Scenario) checkDeployment() error {
	settings := s.Settings
	d := settings.Deployment
	if d == nil {
		return nil
	}
	if d.Support != nil {
		t := &settings.Tariff
		clashes := t.Premium != nil || (s.Target != nil && s.Target.By == "premium")
		if d.Support.PaidAs == "feed_in" {
			clashes = t.FeedIn != nil || t.ContractForDifference != nil
		}
		if clashes {
			return settings.Errorf("deployment.support.paid_as", "the tariff or target of scenario %s already has support of this kind; keep one of the two", s.Name)
		}
		if _, err := settings.Money.Factor(d.Support.Within(t.Basis)); err != nil {
			return settings.Errorf("deployment.support", "%w", err)
		}
	}
	// A table of sites may bring designations of its own.
	in := &settings.Inputs
	if d.Consent == nil || in.Sites.Given() || in.Catchments.Given() || in.Weirs.Given() {
		return nil
	}
	var layers []string
	for _, penalty := range in.Penalties {
		layers = append(layers, penalty.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(d.Consent.ByDesignation)) {
		if !slices.Contains(layers, name) {
			return settings.Errorf("deployment.consent.by_designation."+name, "no layer of inputs.penalties has this name; their names are %q", layers)
		}
	}
	return nil
}
