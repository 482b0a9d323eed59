package configs

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/headrace/headrace/configs/internal/settings"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/econ/tariff"
)

// Economics holds the settings that schemes are appraised by.
type Economics struct {
	Money      money.Converter   `yaml:",inline"`
	Objective  finance.Objective `yaml:"objective" doc:"What the choice of a site's design makes greatest." enum:"irr,npv"`
	Tariff     tariff.Tariff     `yaml:"tariff" merge:"replace" doc:"What a scheme is paid. It replaces the preset's whole tariff."`
	Charges    finance.Charges   `yaml:"charges" doc:"The yearly costs of a running scheme."`
	Finance    finance.Terms     `yaml:"finance" doc:"Discounting, the life of a scheme, debt and tax."`
	Selection  Selection         `yaml:"selection" doc:"The hurdle rates at which discovered schemes are chosen."`
	Analysis   Analysis          `yaml:"analysis" doc:"The sensitivity test, the result tables and the estimate from visited sites."`
	Deployment *Deployment       `yaml:"deployment" doc:"A forecast of what is built, year by year; there is none if left out."`
	Scenarios  []Scenario        `yaml:"scenarios" doc:"Other cases to appraise beside the survey's own, which is named base."`
}

// Selection holds the rates at which schemes that share a river are chosen.
type Selection struct {
	FillRates     []float64 `yaml:"fill_rates" doc:"Hurdle rates, as fractions, at which reaches left free at finance.hurdle_rate are filled, highest first. Those not below it are skipped." range:"-0.2,0.5"`
	EnvelopeRates []float64 `yaml:"envelope_rates" doc:"Hurdle rates, as fractions, at each of which the selection is solved afresh for the envelope curve." range:"-0.2,0.5"`
}

// Analysis holds the settings of the tables that summarise a scenario.
type Analysis struct {
	ListSchemes      bool      `yaml:"list_schemes" doc:"If false, the scenario has its curve and totals but no rows in the schemes table, which keeps a long sweep small."`
	SensitivityShare float64   `yaml:"sensitivity_share" doc:"Fraction by which price, output, costs and life are moved each way for the tornado chart." range:"(0,0.9"`
	SensitivityRate  float64   `yaml:"sensitivity_rate" doc:"Amount by which the discount and hurdle rates are moved each way, as a fraction." range:"(0,0.2"`
	HeadEdgesM       []float64 `yaml:"head_edges_m" doc:"Gross heads between the classes of the result tables and the sample, in m." range:"(0,"`
	CapacityEdgesKW  []float64 `yaml:"capacity_edges_kw" doc:"Capacities between the classes of the result tables and the sample, in kW." range:"(0,"`
	Visits           Input     `yaml:"visits" doc:"Table of visited sites, from which the total of all sites is estimated: site_id, accepted, capacity_kw, energy_mwh."`
	Confidence       float64   `yaml:"confidence" doc:"Confidence of the interval around that estimate, as a fraction." range:"0.5,0.999"`
}

// Validate refuses class edges that are out of order.
func (a Analysis) Validate() error {
	return errors.Join(rising("head_edges_m", a.HeadEdgesM), rising("capacity_edges_kw", a.CapacityEdgesKW))
}

func rising(key string, values []float64) error {
	for i := 1; i < len(values); i++ {
		if values[i] <= values[i-1] {
			return fmt.Errorf("%s: %g follows %g; list them from the smallest up", key, values[i], values[i-1])
		}
	}
	return nil
}

// Assumptions returns the settings that a [finance.Model] is made from.
func (s *Survey) Assumptions() finance.Assumptions {
	return finance.Assumptions{
		Tariff: s.Tariff, Charges: s.Charges, Terms: s.Finance, Money: s.Money,
		CostBasis: s.costBasis(),
	}
}

// Model compiles the survey's economics. A price path in a file must first be
// read with [Survey.WithPricePaths].
func (s *Survey) Model() (*finance.Model, error) {
	if err := errors.Join(s.checkTermsGiven(), s.checkPresetMoney()); err != nil {
		return nil, err
	}
	m, err := finance.NewModel(s.Assumptions())
	if err != nil {
		setting, cause, _ := strings.Cut(err.Error(), ": ")
		return nil, s.Errorf(setting, "%s", cause)
	}
	return m, nil
}

// checkTermsGiven refuses a loan, tax or step whose figure was left out, since
// 0 is a valid figure and would be taken without a word.
func (s *Survey) checkTermsGiven() error {
	var faults []error
	need := func(group, key string, value float64) {
		// A manifest has no lines, and leaves out zeros that its run accepted.
		if _, written := s.places[group+"."+key]; value == 0 && !written && s.places.Of(group).Line > 0 {
			faults = append(faults, s.Errorf(group, "has no %s; give it as a fraction, or write %s: 0 if you mean none", key, key))
		}
	}
	if debt := s.Finance.Debt; debt != nil {
		need("finance.debt", "share", debt.Share)
		need("finance.debt", "rate", debt.Rate)
	}
	if tax := s.Finance.Tax; tax != nil {
		need("finance.tax", "rate", tax.Rate)
	}
	for i, r := range s.Finance.Replacements {
		need(fmt.Sprintf("finance.replacements[%d]", i), "share", r.Share)
	}
	for i, step := range s.Finance.DecliningRates {
		need(fmt.Sprintf("finance.declining_rates[%d]", i), "rate", step.Rate)
	}
	return errors.Join(faults...)
}

// WithPricePaths returns a copy of s in which each path_file of the tariff has
// given way to the rows that read returns for it. The copy needs no file, so a
// run folder that records it can be appraised again by itself.
func (s *Survey) WithPricePaths(read func(file string) ([]tariff.PathPoint, error)) (*Survey, error) {
	c := new(*s)
	settings.Unshare(reflect.ValueOf(&c.Tariff).Elem())
	for _, p := range c.Tariff.Prices() {
		if p.PathFile == "" {
			continue
		}
		file := p.PathFile
		rows, err := read(file)
		if err != nil {
			return nil, s.Errorf("tariff", "path_file: %w", err)
		}
		p.Path = rows
		p.PathFile = ""
		if err := p.Validate(); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
	}
	return c, nil
}
