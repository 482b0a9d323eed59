package plant_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
)

// A river falls evenly from 10 m³/s to nothing. The hands-off flow rises from 1 m³/s,
// to 2 when the river carries 4.2, and the cap of 5 is reached when it carries 7.
// The mean take is the area of a triangle, a trapezium and a rectangle.
func TestWaterUnderARisingHandsOffFlow(t *testing.T) {
	s := river(50, 0, 5, 0.5)
	for k, p := range flow.Exceedances {
		s.Regime.Annual[k] = 10 * (1 - p)
	}
	s.Take = flow.ConstantTake(1)
	s.Take.RisesToM3S = 2
	s.Take.RisenAtM3S = 4.2
	s.Take.CapM3S = 5
	d := plant.NewDesigner(plain())
	o := evaluate(t, d, s, plant.Choice{Turbine: "crossflow", Units: 1, DesignFlowM3S: 5})
	least := d.Operation(&s, &o).LeastFlowM3S()
	belowCutOff := least * least / 2 * 3.2 / 2.2
	meanM3S := (3.2*2.2/2 - belowCutOff + 2.8*(2.2+5)/2 + 3*5) / 10
	near(t, "water", o.WaterM3, meanM3S*8760*3600*d.Availability(), 1e-9)
}

// The curve has 26 knots, and is allowed 1% for what lies between them. The record
// is a century long, so that chance clusters of days about a cut-off count for little.
func TestCurveAndDailySimulationAgreeUnderAnyLicence(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	record := gauge.Record{Start: time.Date(1990, 10, 1, 0, 0, 0, 0, time.UTC), FlowM3S: make([]float64, 36525)}
	for day := range record.FlowM3S {
		record.FlowM3S[day] = math.Exp(0.6*math.Sin(2*math.Pi*float64(day)/365.25) + 0.8*r.NormFloat64())
	}
	summary, err := record.Summarise()
	if err != nil {
		t.Fatal(err)
	}
	d := plant.NewDesigner(rules("gb-2025"))
	for range 30 {
		reserve := flow.Reserve{
			HandsOff:          flow.HandsOff{Rule: "uk"},
			RisesToExceedance: new(0.5 + 0.45*r.Float64()),
			TakeShare:         1 - 0.6*r.Float64(),
			CapShareOfMean:    new(0.5 + r.Float64()),
			Seasons: []flow.Season{
				{Months: []int{1, 2, 3}, TakeShare: new(1 - 0.6*r.Float64())},
				{Months: []int{10, 11}, HandsOff: flow.HandsOff{Rule: "share_of_mean", Share: new(r.Float64() / 2)}},
			},
		}
		s := river(80, 600, summary.Regime.Annual.Mean(), summary.Regime.Annual.Q95())
		s.Regime = summary.Regime
		s.Take = reserve.Take(s.Regime, 40)
		options, err := d.Options(s, nil)
		if err != nil {
			t.Fatal(err)
		}
		o := options[r.IntN(len(options))]
		if o.DesignFlowM3S > s.Take.CapM3S {
			t.Errorf("the design flow, %g m³/s, is above the cap of %g", o.DesignFlowM3S, s.Take.CapM3S)
		}
		op := d.Operation(&s, &o)
		simulation := gauge.Simulation{WaterYearStart: 10, DryYearExceedance: 0.9, FirmExceedance: 0.95}
		daily, err := simulation.Run(record, func(month int, riverM3S float64) float64 {
			return d.Availability() * op.DeliveredKW(op.PowerKW(s.Take.Usable(month, riverM3S), riverM3S))
		})
		if err != nil {
			t.Fatal(err)
		}
		near(t, "energy", o.EnergyMWh, daily.MeanMWh, 0.01)
	}
}
