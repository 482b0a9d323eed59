package turbine

import (
	"math"
	"strings"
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
	b := sponish()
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
	// The figures that the manual gives, to their rounding.
	near(t, "error of the year's energy in the oil", y.OilMWh/697.194-1, -0.032, 0.0005)
	near(t, "worst row", worst, 0.14, 0.005)
	near(t, "capacity", y.CapacityKW, 215, 0.5)
	near(t, "electrical energy over that in the oil", y.EnergyMWh/y.OilMWh, 0.75, 1e-12)
}

// sponish is the barrage of Jones (1988, §6.7), with the given tides.
func sponish(tides ...[2]float64) Barrage {
	return Barrage{
		UnitSizeM:    6,
		Units:        1,
		FloorM:       -0.9,
		MeanLevelM:   2.75,
		BasinKM2:     [][2]float64{{0.7, 0.279}, {4.8, 0.506}},
		SluiceWidthM: 5,
		SluiceHighM:  2.5,
		SluiceSillM:  1,
		Conversion:   0.75,
		Tides:        tides,
	}
}

// Twice the basin, machines and sluices must give twice the energy, on any datum.
func TestBarrageIsSimilarAtTwiceTheSize(t *testing.T) {
	one := sponish([2]float64{3, 700})
	two := sponish([2]float64{3, 700})
	two.Units = 2
	two.SluiceWidthM = 10
	two.FloorM += 8
	two.MeanLevelM += 8
	two.SluiceSillM += 8
	two.BasinKM2 = [][2]float64{{8.7, 0.558}, {12.8, 1.012}}
	near(t, "energy over that of one", two.Yield().EnergyMWh/one.Yield().EnergyMWh, 2, 1e-6)
}

func TestBarrageWarningsAndRefusals(t *testing.T) {
	for rangeM, want := range map[float64]string{3: "", 5.7: "stands 0.5 m above the cells", 12: "outside the oscillator's range"} {
		b := sponish([2]float64{rangeM, 700})
		got := strings.Join(b.Yield().Warnings, "; ")
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("a range of %g m has the warnings %q, want %q", rangeM, got, want)
		}
	}
	for want, spoil := range map[string]func(*Barrage){
		"basin_km2":   func(b *Barrage) { b.BasinKM2 = nil },
		"conversion":  func(b *Barrage) { b.Conversion = 0 },
		"floor_m":     func(b *Barrage) { b.FloorM = 3 },
		"pair 1":      func(b *Barrage) { b.Tides[0][0] = 20 },
		"add up to 9": func(b *Barrage) { b.Tides[0][1] = 900 },
	} {
		b := sponish([2]float64{3, 700})
		spoil(&b)
		if err := b.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
