package appraise

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/pipeline/internal/pool"
)

// sensitivityRow is one bar of a tornado chart (Ramos 2000, §10.2.5).
type sensitivityRow struct {
	Scenario          string  `col:"scenario" doc:"Name of the scenario."`
	Factor            string  `col:"factor" doc:"What is moved, with the schemes and their designs held."`
	LowLabel          string  `col:"low_label" doc:"Its low value."`
	HighLabel         string  `col:"high_label" doc:"Its high value."`
	CentralNPV        float64 `col:"central_npv" doc:"Net present value of the viable schemes."`
	LowNPV            float64 `col:"low_npv" doc:"That of the same schemes at the low value."`
	HighNPV           float64 `col:"high_npv" doc:"That of the same schemes at the high value."`
	CentralCapacityMW float64 `col:"central_capacity_mw" doc:"Viable capacity, MW."`
	LowCapacityMW     float64 `col:"low_capacity_mw" doc:"Capacity that is viable at the low value, MW."`
	HighCapacityMW    float64 `col:"high_capacity_mw" doc:"Capacity that is viable at the high value, MW."`
}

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

// sensitivity returns a row for each factor, the widest swing of NPV first.
func (r *run) sensitivity(ctx context.Context, s *Scenario, picks []pick, merits []supply.Merit) ([]sensitivityRow, error) {
	trials, err := s.trials()
	if err != nil {
		return nil, err
	}
	type swing struct{ npv, capacityMW float64 }
	swings := make([]swing, len(trials))
	hurdle := s.Settings.Finance.Hurdle()
	err = pool.Each(ctx, r.job.Workers, len(trials), func(k int) error {
		t := &trials[k]
		npv := make([]float64, 2)
		sum := swing{}
		for i := range picks {
			scheme := picks[i].scheme()
			scheme.ScaleOutput(t.output)
			t.model.NPVs(&scheme, t.rates, npv)
			if merits[i].Clears(hurdle) {
				sum.npv += npv[0]
			}
			if npv[1] >= 0 {
				sum.capacityMW += scheme.CapacityKW / 1e3
			}
		}
		swings[k] = sum
		return nil
	})
	central := r.out.comparison[len(r.out.comparison)-1]
	rows := make([]sensitivityRow, len(factors))
	for i, f := range factors {
		low := swings[2*i]
		high := swings[2*i+1]
		rows[i] = sensitivityRow{
			Scenario:          s.Name,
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
	slices.SortStableFunc(rows, func(a, b sensitivityRow) int {
		return cmp.Compare(math.Abs(b.HighNPV-b.LowNPV), math.Abs(a.HighNPV-a.LowNPV))
	})
	return rows, err
}
