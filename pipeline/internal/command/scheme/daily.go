package scheme

import (
	"math"

	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
)

// daily is the simulation of a record, day by day (Ramos 2000, §4.4).
type daily struct {
	Years      []waterYear `json:"water_years"`
	EnergyMWh  float64     `json:"energy_mwh"`
	DryYearMWh float64     `json:"dry_year_mwh"`
	FirmKW     float64     `json:"firm_kw"`
	// The rest is NaN where there is no pond.
	PondEnergyMWh float64 `json:"pond_energy_mwh"`
	PeakMWh       float64 `json:"peak_mwh"`
	PondPeakMWh   float64 `json:"pond_peak_mwh"`
	// PondGain is the share by which the pond raises the first year's revenue.
	PondGain float64 `json:"pond_sales_gain"`
}

// waterYear is a whole water year, named by the calendar year in which it starts.
type waterYear struct {
	Year      int     `json:"year"`
	EnergyMWh float64 `json:"energy_mwh"`
}

// simulateDays runs the scheme on a daily record, and again with its pond if it has one.
func (h *Hydro) simulateDays(sc *appraise.Scenario, record gauge.Record) error {
	settings := sc.Settings
	designer := sc.Designer().Designer
	s := &h.inputs.Site
	op := designer.Operation(s, &h.Scheme.Option)
	availability := designer.Availability()
	if factors := settings.Climate.MonthlyFlowFactors; len(factors) > 0 {
		record = record.Scaled([12]float64(factors))
	}
	yield, err := settings.Simulation.Run(record, func(month int, riverM3S float64) float64 {
		return availability * op.DeliveredKW(op.PowerKW(s.Take.Usable(month, riverM3S), riverM3S))
	})
	if err != nil {
		return err
	}
	nan := math.NaN()
	h.Daily = &daily{
		EnergyMWh:     yield.MeanMWh,
		DryYearMWh:    yield.DryYearMWh,
		FirmKW:        yield.FirmKW / availability,
		PondEnergyMWh: nan,
		PeakMWh:       nan,
		PondPeakMWh:   nan,
		PondGain:      nan,
	}
	for _, y := range yield.Years {
		h.Daily.Years = append(h.Daily.Years, waterYear{Year: y.Year, EnergyMWh: y.EnergyMWh})
	}
	if settings.Design.Pondage.Hours == 0 {
		return nil
	}
	return h.simulatePond(sc, op, record)
}

const hoursPerDay = 24

// simulatePond fills in the figures of the pond, which moves each day's water into the peak hours.
func (h *Hydro) simulatePond(sc *appraise.Scenario, op *plant.Operation, record gauge.Record) error {
	designer := sc.Designer().Designer
	availability := designer.Availability()
	pondage := sc.Settings.Design.Pondage
	s := &h.inputs.Site
	pond := designer.NewPond(s, &h.Scheme.Option)

	var totalKWh, peakKWh float64
	var withoutPond, withPond [12][hoursPerDay]float64 // output by month and hour
	yield, err := sc.Settings.Simulation.Run(record, func(month int, riverM3S float64) (meanKW float64) {
		usableM3S := s.Take.Usable(month, riverM3S)
		steadyKW := op.DeliveredKW(op.PowerKW(usableM3S, riverM3S))
		for hour, generatedKW := range pond.Day(usableM3S, riverM3S) {
			kw := op.DeliveredKW(generatedKW)
			meanKW += availability * kw / hoursPerDay
			totalKWh += kw
			withoutPond[month][hour] += steadyKW
			withPond[month][hour] += kw
			if pondage.Peak(hour) {
				peakKWh += kw
			}
		}
		return meanKW
	})
	if err != nil {
		return err
	}
	h.Daily.PondEnergyMWh = yield.MeanMWh
	h.Daily.PeakMWh = h.Daily.EnergyMWh * float64(pondage.PeakHours) / hoursPerDay
	h.Daily.PondPeakMWh = yield.MeanMWh * peakKWh / totalKWh

	// The tiers of a tariff apply to one year's energy.
	toMeanYear := yield.MeanMWh / totalKWh
	for month := range withPond {
		for hour := range withPond[month] {
			withoutPond[month][hour] *= toMeanYear
			withPond[month][hour] *= toMeanYear
		}
	}
	prices := sc.Model.Plan()
	revenueWithout := prices.HourlyRevenue(h.output, &withoutPond)
	if revenueWithout > 0 {
		h.Daily.PondGain = prices.HourlyRevenue(h.output, &withPond)/revenueWithout - 1
	}
	return nil
}
