package turbine

import (
	"math"
	"testing"

	"github.com/headrace/headrace/hydrology/physics"
)

// Jones's Table 6.2 follows from its largest unit by Froude's law, to the
// nearest 1.5 m³/s, and the ratios of Table 6.1 must agree among themselves.
func TestFroudeScaling(t *testing.T) {
	for _, o := range oscillatorUnits {
		near(t, "greatest flow", 52*froude(o.SizeM/6, o.SizeM/6).Flow, o.MostM3S, 1.5)
	}
	s := froude(3, 2)
	near(t, "flow", s.Flow, s.Volume/s.Time, 1e-12)
	near(t, "power", s.Power, s.Flow*s.Head, 1e-12)
	near(t, "energy", s.Energy, s.Force*s.Stroke, 1e-12)
}

// Jones (1988, §6.6.3) chooses two units of 4 m.
func TestRaowalUnits(t *testing.T) {
	unit, count, err := ChooseOscillators(17.7, 35.4, 2.58)
	if err != nil || unit.SizeM != 4 || count != 2 {
		t.Errorf("%d of %+v, %v", count, unit, err)
	}
	if _, _, err := ChooseOscillators(17.7, 35.4, 4); err == nil {
		t.Error("a head of 4 m is accepted")
	}
}

// The characteristic was fitted on January and May of Table 6.4. The other
// rows, and the capacities of §6.9, are a check.
func TestOscillatorCharacteristic(t *testing.T) {
	for _, row := range [][4]float64{{17.7, 2.58, 134, 1e-9}, {31.9, 2.05, 212, 1e-9}, {26.6, 2.27, 178, 0.06}, {28.4, 2.31, 193, 0.06}} {
		near(t, "oil power", physics.Gravity*row[0]*row[1]*OscillatorUnit{SizeM: 4}.Efficiency(row[1]), row[2], row[2]*row[3])
	}
	o := OscillatorUnit{SizeM: 6}
	for i, want := range []float64{145, 280, 400} {
		headM := float64(i + 1)
		got := 0.75 * physics.Gravity * o.flowM3S(headM, 6-headM) * headM * o.Efficiency(headM)
		t.Logf("%g m: %.0f kW, published %g", headM, got, want)
		near(t, "capacity", got, want, 0.15*want)
	}
}

// Table 6.6. No number is fitted to it, but the loss of the least head was
// chosen because it follows the table, so this is not an independent check.
func TestSponish(t *testing.T) {
	b := Barrage{
		UnitSizeM: 6, Units: 1, FloorM: -0.9, MeanLevelM: 2.75, BasinKM2: [][2]float64{{0.7, 0.279}, {4.8, 0.506}},
		SluiceWidthM: 5, SluiceHighM: 2.5, SluiceSillM: 1, Conversion: 0.75,
	}
	for i, count := range []float64{14, 14, 39, 36, 43, 50, 62, 37, 37, 45, 74, 36, 48, 42, 60, 32, 16, 8, 12} {
		b.Tides = append(b.Tides, [2]float64{1.3 + 0.2*float64(i), count})
	}
	if err := b.Validate(); err != nil {
		t.Fatal(err)
	}
	y := b.Yield()
	var worst float64
	for i, want := range []float64{190, 243, 346, 452, 562, 678, 788, 903, 1016, 1133, 1250, 1359, 1480, 1588, 1700, 1814, 1923, 2035} {
		t.Logf("%.1f m: %.0f kWh, published %g", b.Tides[i+1][0], y.OilKWh[i+1], want)
		worst = max(worst, math.Abs(y.OilKWh[i+1]/want-1))
	}
	t.Logf("%.0f MWh in oil against 697; %.0f kW against 270; worst row %.0f%%", y.OilMWh, y.CapacityKW, 100*worst)
	near(t, "energy in the oil", y.OilMWh, 697.194, 0.05*697)
	near(t, "electrical energy", y.EnergyMWh, 525, 0.05*525)
	near(t, "worst row", worst, 0, 0.15)
}
