package gauge

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/physics"
)

// Simulation holds the settings of a day-by-day simulation (Ramos 2000, §4.4).
type Simulation struct {
	WaterYearStart    int     `yaml:"water_year_start" doc:"Month, 1 to 12, in which the water year starts." range:"1,12"`
	DryYearExceedance float64 `yaml:"dry_year_exceedance" doc:"Share of years whose energy exceeds that of the dry year." range:"0.5,1"`
	FirmExceedance    float64 `yaml:"firm_exceedance" doc:"Share of days on which the firm power is available." range:"0.5,1"`
}

// Yield is the result of a [Simulation]. A year has [physics.HoursPerYear], as
// it has for a duration curve.
type Yield struct {
	// Years holds the whole water years, in order.
	Years []YearYield
	// MeanMWh is the mean annual energy over every day that has a flow.
	MeanMWh    float64
	MonthlyMWh [12]float64
	DryYearMWh float64
	FirmKW     float64
	// DryDecade holds the energy of each of the driest ten years in a row, as a
	// multiple of MeanMWh. It is nil for a record without ten such years.
	DryDecade []float64
}

// YearYield is the energy of one water year, with any gap made up pro rata.
type YearYield struct {
	// Year is the calendar year in which the water year starts.
	Year      int
	EnergyMWh float64
}

const decadeYears = 10

// Run passes a record through a plant. It calls powerKW for each day that has a
// flow, in order of date, so a plant with storage can carry its level over.
func (s Simulation) Run(r Record, powerKW func(month int, riverM3S float64) float64) (Yield, error) {
	years := r.WaterYears(time.Month(s.WaterYearStart))
	if len(years) == 0 {
		return Yield{}, errors.New("the record has no whole water year; a simulation needs at least one with 95% of its days")
	}
	var y Yield
	var days [12]float64
	power := make([]float64, len(r.FlowM3S))
	for i, month := range r.Months() {
		if math.IsNaN(r.FlowM3S[i]) {
			power[i] = math.NaN()
			continue
		}
		power[i] = powerKW(month, r.FlowM3S[i])
		y.MonthlyMWh[month] += power[i]
		days[month]++
	}
	for m := range y.MonthlyMWh {
		y.MonthlyMWh[m] *= physics.MWhPerKWYear * flow.MonthShares[m] / days[m]
		y.MeanMWh += y.MonthlyMWh[m]
	}
	for _, year := range years {
		var sum, n float64
		for _, kw := range power[year.First:year.End] {
			if !math.IsNaN(kw) {
				sum += kw
				n++
			}
		}
		y.Years = append(y.Years, YearYield{Year: year.Year, EnergyMWh: physics.MWhPerKWYear * sum / n})
	}
	y.DryYearMWh, y.DryDecade = s.DryYears(y.Years, y.MeanMWh)
	y.FirmKW = exceeded(slices.DeleteFunc(power, math.IsNaN), s.FirmExceedance)
	return y, nil
}

// DryYears returns the DryYearMWh and DryDecade of a [Yield] from its years, of
// which there must be at least one, and its mean.
func (s Simulation) DryYears(years []YearYield, meanMWh float64) (dryYearMWh float64, decade []float64) {
	energies := make([]float64, len(years))
	for i, y := range years {
		energies[i] = y.EnergyMWh
	}
	return exceeded(energies, s.DryYearExceedance), dryDecade(years, meanMWh)
}

// exceeded sorts values and returns the one exceeded by the given share.
func exceeded(values []float64, share float64) float64 {
	slices.Sort(values)
	i, fraction := math.Modf((1 - share) * float64(len(values)-1))
	low := values[int(i)]
	return low + fraction*(values[min(int(i)+1, len(values)-1)]-low)
}

func dryDecade(years []YearYield, meanMWh float64) []float64 {
	var driest []float64
	least := math.Inf(1)
	for i := 0; i+decadeYears <= len(years) && meanMWh > 0; i++ {
		run := years[i : i+decadeYears]
		if run[decadeYears-1].Year-run[0].Year != decadeYears-1 {
			continue
		}
		var sum float64
		factors := make([]float64, decadeYears)
		for j, y := range run {
			factors[j] = y.EnergyMWh / meanMWh
			sum += factors[j]
		}
		if sum < least {
			least = sum
			driest = factors
		}
	}
	return driest
}
