package uncertainty

import (
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
)

// dryYears runs a scheme through the years of its gauge's record. Each day keeps
// the exceedance that it had at the gauge, so a year comes down to its share of
// days in each band of the duration curve.
func (a *Assessor) dryYears(s *Scheme, at *plant.Site) {
	record := a.years[s.Site.RecordGauge]
	if len(record) == 0 || len(at.Schedule) > 0 {
		return
	}
	powerKW := a.powerByBand(s, at)
	years := make([]gauge.YearYield, len(record))
	var meanKW float64
	for i := range record {
		years[i].Year = record[i].Year
		for k, share := range record[i].Shares {
			years[i].EnergyMWh += share * powerKW[k]
		}
		meanKW += years[i].EnergyMWh / float64(len(years))
	}
	if meanKW <= 0 {
		return
	}
	for i := range years {
		years[i].EnergyMWh *= s.EnergyMWh / meanKW
	}
	var decade []float64
	s.DryYearMWh, decade = a.settings.Simulation.DryYears(years, s.EnergyMWh)
	if decade != nil {
		s.IRRDryDecade = a.model.IRRWithYields(&s.Money, decade)
	}
}

// powerByBand returns the mean power that a scheme delivers in each band of the
// duration curve, over the months in which that band occurs.
func (a *Assessor) powerByBand(s *Scheme, at *plant.Site) (powerKW [flow.Knots - 1]float64) {
	operation := a.design.Designer.Operation(at, &s.Option)
	for k := range powerKW {
		river := (at.Regime.Annual[k] + at.Regime.Annual[k+1]) / 2
		var kw, allMonths float64
		for m, share := range at.Regime.Seasons[k] {
			if m == 0 || !at.Take.Alike(m, m-1) {
				kw = operation.DeliveredKW(operation.PowerKW(at.Take.Usable(m, river), river))
			}
			powerKW[k] += share * kw
			allMonths += share
		}
		powerKW[k] /= allMonths
	}
	return powerKW
}
