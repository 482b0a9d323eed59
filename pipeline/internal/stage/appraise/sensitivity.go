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
	{"price", func(t *trial, share, _ float64) { t.Tariff = t.Tariff.Scaled(1 + share) }},
	{"output", func(t *trial, share, _ float64) { t.output += share }},
	{"capital cost", func(t *trial, share, _ float64) { t.Terms.CapitalCostFactor *= 1 + share }},
	{"operation and maintenance", func(t *trial, share, _ float64) {
		c := &t.Charges
		for _, amount := range []*float64{&c.OperationShare, &c.OperationPerYear, &c.OperationPerKW, &c.OperationPerMWh} {
			*amount *= 1 + share
		}
	}},
	{"discount rate", func(t *trial, _, amount float64) {
		t.Terms.HurdleRate = new(t.Terms.Hurdle() + amount)
		t.Terms.DiscountRate += amount
		t.label = fmt.Sprintf("%.4g%%", 100*t.Terms.DiscountRate)
	}},
	{"life", func(t *trial, share, _ float64) {
		t.Terms.LifeYears = min(max(int(math.Round(float64(t.Terms.LifeYears)*(1+share))), 1), 100)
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
		}{{-1, "lower"}, {1, "higher"}} {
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

// swings returns a row for each factor, the widest swing of NPV first.
func (a *appraisal) swings(ctx context.Context, r *ranking, central *tables.ScenarioTotal) ([]tables.Swing, error) {
	trials, err := r.trials()
	if err != nil {
		return nil, err
	}
	type trialTotal struct{ npv, capacityMW float64 }
	totals := make([]trialTotal, len(trials))
	hurdle := r.Settings.Finance.Hurdle()
	err = parallel.Each(ctx, a.Workers, len(trials), func(k int) error {
		t := &trials[k]
		npv := make([]float64, 2)
		sum := trialTotal{}
		for i := range r.picks {
			scheme := r.picks[i].money()
			scheme.ScaleOutput(t.output)
			t.model.NPVs(&scheme, t.rates, npv)
			if r.merits[i].Clears(hurdle) {
				sum.npv += npv[0]
			}
			if npv[1] >= 0 {
				sum.capacityMW += scheme.CapacityKW / 1e3
			}
		}
		totals[k] = sum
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
