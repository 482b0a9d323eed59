package turbine

import (
	"errors"
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

// Barrage is a tidal basin closed by oscillators, which generate on both the
// flood and the ebb (Jones 1988, §6.7). Levels are in m above one datum.
type Barrage struct {
	UnitSizeM    float64      `yaml:"unit_size_m" doc:"Length and depth of an oscillator's cell, m." range:"1,10"`
	Units        int          `yaml:"units" doc:"Number of oscillators." range:"1,100"`
	FloorM       float64      `yaml:"floor_m" doc:"Level of the floor of the cells, m."`
	MeanLevelM   float64      `yaml:"mean_level_m" doc:"Mean level of the sea, m."`
	BasinKM2     [][2]float64 `yaml:"basin_km2" doc:"Two pairs of a level in m and the basin's area in km², the lower first; area is taken to follow the line through them."`
	SluiceWidthM float64      `yaml:"sluice_width_m" doc:"Width of all the sluices together, m." range:"0,"`
	SluiceHighM  float64      `yaml:"sluice_height_m" doc:"Height of the sluices, m." range:"0,"`
	SluiceSillM  float64      `yaml:"sluice_sill_m" doc:"Level of the sills of the sluices, m."`
	Conversion   float64      `yaml:"conversion" doc:"Electrical output as a share of the power in the oil." range:"(0,1"`
	Tides        [][2]float64 `yaml:"tides" doc:"Pairs of a tidal range in m and the number of such tides in a year."`
}

const (
	tideS      = 44714.0 // the lunar half day
	tidesAYear = physics.DaysPerCalendarYear * 24 * 3600 / tideS
	tideSteps  = 240
	// maxOvertoppingM is how far the tide may stand above the cells without a
	// warning. It is assumed.
	maxOvertoppingM = 0.2
	// sluiceCoefficient is the usual discharge coefficient of a drowned gate.
	sluiceCoefficient = 0.8
)

// Validate refuses a barrage that cannot be simulated.
func (b Barrage) Validate() error {
	a := b.BasinKM2
	if len(a) != 2 || !(a[0][0] < a[1][0] && a[0][1] > 0 && a[1][1] >= a[0][1]) {
		return errors.New("basin_km2: give two pairs of level and area, the second higher and no smaller, such as [[0.7, 0.279], [4.8, 0.506]]")
	}
	if b.UnitSizeM <= 0 || b.Units < 1 || b.Conversion <= 0 {
		return errors.New("unit_size_m, units and conversion must all be given")
	}
	if b.FloorM >= b.MeanLevelM {
		return errors.New("floor_m: the cells would be dry for most of the tide; set it below mean_level_m")
	}
	var count float64
	for i, t := range b.Tides {
		if !(t[0] > 0 && t[0] <= 17 && t[1] >= 0) {
			return fmt.Errorf("tides: pair %d needs a range above 0 and up to 17 m, and a count of 0 or more", i+1)
		}
		count += t[1]
	}
	if count == 0 || count > 1.02*tidesAYear {
		return fmt.Errorf("tides: the counts add up to %g, and a year has %.0f tides", count, tidesAYear)
	}
	return nil
}

// TidalYield is the output of a [Barrage].
type TidalYield struct {
	// OilKWh is the energy in the oil of one tide of each range.
	OilKWh     []float64 `json:"oil_kwh_by_tide"`
	OilMWh     float64   `json:"oil_mwh"`
	EnergyMWh  float64   `json:"energy_mwh"`
	CapacityKW float64   `json:"capacity_kw"`
	Warnings   []string  `json:"warnings"`
}

// Yield simulates a tide of each range, under the heads for starting and for
// opening the sluices that give it the most energy.
func (b *Barrage) Yield() TidalYield {
	var y TidalYield
	var peakHeadM, highestM float64
	for _, tide := range b.Tides {
		rangeM := tide[0]
		count := tide[1]
		best := b.bestRun(rangeM)
		y.OilKWh = append(y.OilKWh, best.kWh)
		y.OilMWh += best.kWh * count / 1e3
		y.CapacityKW = max(y.CapacityKW, best.peakKW*b.Conversion)
		peakHeadM = max(peakHeadM, best.headM)
		highestM = max(highestM, b.MeanLevelM+rangeM/2)
	}
	y.EnergyMWh = y.OilMWh * b.Conversion
	if peakHeadM > mostHeadM {
		y.Warnings = append(y.Warnings, fmt.Sprintf("the head reaches %.1f m, outside the oscillator's range of 0.5 to 3 m", peakHeadM))
	}
	if over := highestM - b.FloorM - b.UnitSizeM; over > maxOvertoppingM {
		y.Warnings = append(y.Warnings, fmt.Sprintf("the highest tide stands %.1f m above the cells; raise floor_m or unit_size_m", over))
	}
	return y
}

type tideResult struct {
	kWh, peakKW, headM float64
}

// bestRun searches a grid of starting and sluicing heads for the most energy.
func (b *Barrage) bestRun(rangeM float64) (best tideResult) {
	stepM := max(0.1, rangeM/24)
	for startM := leastHeadM; startM < rangeM; startM += stepM {
		for sluiceM := 0.0; sluiceM < rangeM/2; sluiceM += stepM {
			if r := b.run(rangeM, startM, sluiceM); r.kWh > best.kWh {
				best = r
			}
		}
	}
	return best
}

// basinAreaM2 returns the area of the basin at a level, and no less than a tenth
// of the lower area that is given.
func (b *Barrage) basinAreaM2(levelM float64) float64 {
	lowM := b.BasinKM2[0][0]
	lowKM2 := b.BasinKM2[0][1]
	highM := b.BasinKM2[1][0]
	highKM2 := b.BasinKM2[1][1]
	km2 := lowKM2 + (highKM2-lowKM2)*(levelM-lowM)/(highM-lowM)
	return 1e6 * max(km2, lowKM2/10)
}

// run returns one of an endless series of equal tides. On each half the barrage
// waits for startM of head, generates until the head falls to the least, and
// then lets the levels meet. The sluices open once the head is back to sluiceM.
func (b *Barrage) run(rangeM, startM, sluiceM float64) (r tideResult) {
	const (
		waiting = iota
		generating
		levelling
		stepS = tideS / tideSteps
		// The basin forgets how it started within a few tides. The last two are
		// averaged, since it can settle into a pair of unlike ones.
		settling = 3
		counted  = 2
	)
	unit := OscillatorUnit{SizeM: b.UnitSizeM}
	basinM := b.MeanLevelM
	state := waiting
	lastInwardHeadM := 0.0
	for step := range (settling + counted) * tideSteps {
		seaM := b.MeanLevelM + rangeM/2*tideShape[step%tideSteps]
		inwardHeadM := seaM - basinM
		headM := math.Abs(inwardHeadM)
		switch {
		case state == waiting && headM >= startM:
			state = generating
		case state == generating && headM < leastHeadM:
			state = levelling
		case state == levelling && inwardHeadM*lastInwardHeadM <= 0:
			state = waiting
		}
		falling := headM < math.Abs(lastInwardHeadM)
		lastInwardHeadM = inwardHeadM
		if state == waiting {
			continue
		}
		flowM3S := float64(b.Units) * unit.flowM3S(headM, min(seaM, basinM)-b.FloorM)
		if state == generating && step >= settling*tideSteps {
			// The river characteristic comes from heads over 2 m. Used as it stands
			// it gives Sponish half as much again as Table 6.6, so for tides the
			// least head is taken to be lost at every head.
			kw := physics.Gravity * flowM3S * (headM - leastHeadM) * unit.Efficiency(headM)
			r.kWh += kw * stepS / 3600 / counted
			r.peakKW = max(r.peakKW, kw)
			r.headM = max(r.headM, headM)
		}
		if state == levelling || (falling && headM < sluiceM) {
			openM := min(max(max(seaM, basinM)-b.SluiceSillM, 0), b.SluiceHighM)
			flowM3S += sluiceCoefficient * b.SluiceWidthM * openM * math.Sqrt(2*physics.Gravity*headM)
		}
		areaM2 := b.basinAreaM2(basinM)
		basinM += math.Copysign(min(flowM3S*stepS/areaM2, headM), inwardHeadM)
	}
	return r
}

var tideShape = func() (s [tideSteps]float64) {
	for i := range s {
		s[i] = math.Sin(2 * math.Pi * float64(i) / tideSteps)
	}
	return s
}()
