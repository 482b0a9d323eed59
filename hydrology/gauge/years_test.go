package gauge

import (
	"math"
	"slices"
	"testing"
	"time"
)

// The expected values in this file are worked by hand.

// Of the minima of these six blocks, the second and the fifth are turning points,
// and base flow runs straight from 1 to 2.5 between them.
func TestBaseFlowJoinsTurningPoints(t *testing.T) {
	flows := slices.Repeat([]float64{10}, 30)
	for day, minimum := range map[int]float64{2: 9, 7: 1, 12: 5, 17: 6, 22: 2.5, 27: 9} {
		flows[day] = minimum
	}
	near(t, "BFI", Record{FlowM3S: flows}.BFI(), 16*1.75/(120+1+5+6+2.5), 1e-12)
}

func TestAnnualMinimumAndGaps(t *testing.T) {
	r := days(3, func(int) float64 { return 5 })
	r.FlowM3S[0] = 0.1 // Before the first whole calendar year.
	r.FlowM3S[200] = 1
	r.FlowM3S[600] = 2
	r.FlowM3S[601] = math.NaN()
	near(t, "the mean annual minimum", r.MeanAnnualMinimum(), 1.5, 0)
	near(t, "the mean of a year with a gap", r.WaterYears(time.October)[1].MeanM3S, (364*5+2)/365.0, 1e-12)

	s, err := r.Transfer(7).Summarise()
	if err != nil || s.Days != 1095 {
		t.Fatalf("%d days with a flow, %v; want 1095", s.Days, err)
	}
	near(t, "the mean after a transfer", s.Regime.Annual.Mean(), 7, 1e-9)
}

func TestSimulationByMonthAndQuantile(t *testing.T) {
	r := days(1, func(day int) float64 { return float64(day) })
	s := Simulation{WaterYearStart: 10, DryYearExceedance: 0.9, FirmExceedance: 0.9}
	y, err := s.Run(r, func(_ int, q float64) float64 { return q })
	if err != nil {
		t.Fatal(err)
	}
	near(t, "October, at a mean of 15 kW", y.MonthlyMWh[9], 15*8.76*31/365.25, 1e-9)
	near(t, "the power of nine days in ten", y.FirmKW, 36.4, 1e-9)

	dry, _ := s.DryYears([]YearYield{{EnergyMWh: 30}, {EnergyMWh: 10}, {EnergyMWh: 20}}, 20)
	near(t, "the energy of nine years in ten", dry, 12, 1e-9)

	r.FlowM3S[364] = math.NaN()
	y, _ = s.Run(r, func(int, float64) float64 { return 100 })
	near(t, "a year with a gap, made up pro rata", y.Years[0].EnergyMWh, 876, 1e-9)

	s.WaterYearStart = 1
	if _, err := s.Run(r, func(int, float64) float64 { return 0 }); err == nil {
		t.Error("October to September passes for a whole calendar year")
	}
}

func TestDryDecadeDoesNotSpanAMissingYear(t *testing.T) {
	var years []YearYield
	for _, year := range []int{1, 2, 3, 4, 5, 7, 8, 9, 10, 11} {
		years = append(years, YearYield{Year: year, EnergyMWh: 1})
	}
	if _, decade := (Simulation{DryYearExceedance: 0.9}).DryYears(years, 1); decade != nil {
		t.Errorf("ten years that are not in a row give the decade %v", decade)
	}
}

// Two neighbours of unlike size, one wet when the other is dry, count equally.
func TestDoubleMassWeighsNeighboursAlike(t *testing.T) {
	var own, small, large []Year
	for year := range 10 {
		swing := 0.5 - float64(year/5)
		own = append(own, Year{Year: year, MeanM3S: 4})
		small = append(small, Year{Year: year, MeanM3S: 1 + swing})
		large = append(large, Year{Year: year, MeanM3S: 100 * (1 - swing)})
	}
	b, _ := DoubleMass(own, [][]Year{small, large})
	near(t, "the change of slope", b.Ratio, 1, 1e-9)
	if _, ok := MassCurve(own[:7]); ok {
		t.Error("a break is looked for in seven years")
	}
}

func TestDryDecadeIsTheDriestRun(t *testing.T) {
	years := make([]YearYield, 12)
	for i := range years {
		years[i] = YearYield{Year: i, EnergyMWh: float64(20 - i)}
	}
	_, decade := Simulation{DryYearExceedance: 0.9}.DryYears(years, 10)
	near(t, "the first year of the last and driest decade", decade[0], 1.8, 1e-12)
}

func TestGapsAreNotSimulated(t *testing.T) {
	r := days(1, func(int) float64 { return 1 })
	r.FlowM3S[9] = math.NaN()
	y, err := Simulation{WaterYearStart: 10, DryYearExceedance: 0.9, FirmExceedance: 0.9}.Run(r, func(_ int, q float64) float64 { return 100 * q })
	if err != nil || !math.IsNaN(r.Exceedances()[9]) {
		t.Fatalf("the gap has an exceedance of %g; %v", r.Exceedances()[9], err)
	}
	near(t, "mean energy about a gap", y.MeanMWh, 876, 1e-9)
}
