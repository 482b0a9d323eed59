package appraise

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// trial is a scenario with one thing moved.
type trial struct {
	finance.Assumptions
	output float64 // multiplies the energy of every scheme
	label  string

	model *finance.Model
	rates []finance.Discount // the discount rate and the hurdle rate
}

// factors move a trial by a share of its value, or by an amount for a rate.
var factors = []struct {
	name string
	move func(t *trial, share, amount float64)
}{
	{name: "price", move: func(t *trial, share, _ float64) { t.Tariff = t.Tariff.Scaled(1 + share) }},
	{name: "output", move: func(t *trial, share, _ float64) { t.output += share }},
	{name: "capital cost", move: func(t *trial, share, _ float64) { t.Terms.CapitalCostFactor *= 1 + share }},
	{name: "operation and maintenance", move: func(t *trial, share, _ float64) {
		c := &t.Charges
		for _, amount := range []*float64{&c.OperationShare, &c.OperationPerYear, &c.OperationPerKW, &c.OperationPerMWh} {
			*amount *= 1 + share
		}
	}},
	{name: "discount rate", move: func(t *trial, _, amount float64) {
		t.Terms.HurdleRate = new(t.Terms.Hurdle() + amount)
		t.Terms.DiscountRate += amount
		t.label = fmt.Sprintf("%.4g%%", 100*t.Terms.DiscountRate)
	}},
	{name: "life", move: func(t *trial, share, _ float64) {
		const longestLifeYears = 100 // the limit of finance.life_years
		years := int(math.Round(float64(t.Terms.LifeYears) * (1 + share)))
		t.Terms.LifeYears = min(max(years, 1), longestLifeYears)
		t.label = fmt.Sprintf("%d years", t.Terms.LifeYears)
	}},
}

// trials returns the low and then the high trial of each factor.
func (s *Scenario) trials() ([]trial, error) {
	var trials []trial
	for _, f := range factors {
		for _, way := range []struct {
			sign float64
			word string
		}{{sign: -1, word: "lower"}, {sign: 1, word: "higher"}} {
			share := s.Settings.Analysis.SensitivityShare
			t := trial{
				Assumptions: s.Settings.Assumptions(),
				output:      1,
				label:       fmt.Sprintf("%.4g%% %s", 100*share, way.word),
			}
			t.Terms.Debt = nil // it has no part in NPV, and may outlast a shorter life
			f.move(&t, way.sign*share, way.sign*s.Settings.Analysis.SensitivityRate)
			var err error
			if t.model, err = finance.NewModel(t.Assumptions); err != nil {
				return nil, err
			}
			t.rates = []finance.Discount{t.model.At(t.Terms.DiscountRate), t.model.At(t.Terms.Hurdle())}
			trials = append(trials, t)
		}
	}
	return trials, nil
}

// trialTotal is what a scenario's schemes come to under a trial.
type trialTotal struct {
	npv        float64 // of those that are viable without the trial
	capacityMW float64 // of those that are viable under it
}

func (r *ranking) totalUnder(t *trial) (sum trialTotal) {
	const atDiscountRate, atHurdleRate = 0, 1
	hurdle := r.Settings.Finance.Hurdle()
	npv := make([]float64, len(t.rates))
	for i := range r.picks {
		scheme := r.picks[i].money()
		scheme.ScaleOutput(t.output)
		t.model.NPVs(&scheme, t.rates, npv)
		if r.merits[i].Clears(hurdle) {
			sum.npv += npv[atDiscountRate]
		}
		if npv[atHurdleRate] >= 0 {
			sum.capacityMW += scheme.CapacityKW / 1e3
		}
	}
	return sum
}

// swings returns a row for each factor, the widest swing of NPV first.
func (a *appraisal) swings(ctx context.Context, r *ranking, central *tables.ScenarioTotal) ([]tables.Swing, error) {
	trials, err := r.trials()
	if err != nil {
		return nil, err
	}
	totals := make([]trialTotal, len(trials))
	err = parallel.Each(ctx, a.Workers, len(trials), func(k int) error {
		totals[k] = r.totalUnder(&trials[k])
		return nil
	})

	rows := make([]tables.Swing, len(factors))
	for i, f := range factors {
		low := totals[2*i]
		high := totals[2*i+1]
		rows[i] = tables.Swing{
			Scenario:          r.Name,
			Factor:            f.name,
			LowLabel:          trials[2*i].label,
			HighLabel:         trials[2*i+1].label,
			CentralNPV:        central.NPV,
			LowNPV:            low.npv,
			HighNPV:           high.npv,
			CentralCapacityMW: central.CapacityMW,
			LowCapacityMW:     low.capacityMW,
			HighCapacityMW:    high.capacityMW,
		}
	}
	slices.SortStableFunc(rows, func(a, b tables.Swing) int {
		return cmp.Compare(math.Abs(b.HighNPV-b.LowNPV), math.Abs(a.HighNPV-a.LowNPV))
	})
	return rows, err
}
