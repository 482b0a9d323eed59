package scheme

import (
	"cmp"
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/waterway"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
)

// durationPoint holds what is equalled or exceeded for a share of the year.
type durationPoint struct {
	Exceedance float64 `json:"exceedance"`
	RiverM3S   float64 `json:"river_m3s"`
	TakenM3S   float64 `json:"taken_m3s"`
	PowerKW    float64 `json:"power_kw"`
}

// efficiencyPoint is the output over the power of the water at the net head.
type efficiencyPoint struct {
	FlowM3S    float64 `json:"flow_m3s"`
	Efficiency float64 `json:"efficiency"`
}

// moment is a part of the year with a steady flow.
type moment struct {
	time, riverM3S, takenM3S, powerKW float64
}

// moments cuts the year finely, month by month.
func (h *Hydro) moments(op *plant.Operation) (all []moment) {
	s := &h.in.Site
	add := func(month int, time, riverM3S float64) {
		m := moment{time: time, riverM3S: riverM3S}
		usable := s.Take.Usable(month, riverM3S)
		m.powerKW = op.PowerKW(usable, riverM3S)
		if m.powerKW > 0 {
			m.takenM3S = min(usable, h.Scheme.DesignFlowM3S)
		}
		all = append(all, m)
	}
	var days float64
	for _, p := range s.Schedule {
		days += p.Days
	}
	for _, p := range s.Schedule {
		add(p.Month, p.Days/days, p.FlowM3S)
	}
	const cuts = 24
	for k := 0; k < flow.Knots-1 && days == 0; k++ {
		for month, share := range s.Regime.Seasons[k] {
			for i := range cuts {
				add(month, share/cuts, s.Regime.Annual[k]+(s.Regime.Annual[k+1]-s.Regime.Annual[k])*(float64(i)+0.5)/cuts)
			}
		}
	}
	return all
}

// exceeded returns the values that are equalled or exceeded for each hundredth
// of the year.
func exceeded(all []moment, of func(moment) float64) (values [101]float64) {
	slices.SortStableFunc(all, func(a, b moment) int { return cmp.Compare(of(b), of(a)) })
	next := 0
	before := 0.0
	for i := range values {
		for next < len(all)-1 && before+all[next].time <= float64(i)/100 {
			before += all[next].time
			next++
		}
		values[i] = of(all[next])
	}
	return values
}

func (h *Hydro) traceDuration(d *plant.Designer) {
	s := &h.in.Site
	o := &h.Scheme.Option
	op := d.Operation(s, o)
	all := h.moments(op)
	var takenM3S, meanM3S float64
	for _, m := range all {
		takenM3S = takenM3S + m.time*m.takenM3S
		meanM3S = meanM3S + m.time*m.riverM3S
		if m.powerKW > 0 {
			h.Site.RunningShare += m.time
		}
	}
	h.Site.TakenShare = takenM3S / meanM3S
	for month, q := range s.Take.HandsOffM3S {
		h.Site.ReservedM3S += q * flow.MonthShares[month]
	}
	river := exceeded(all, func(m moment) float64 { return m.riverM3S })
	taken := exceeded(all, func(m moment) float64 { return m.takenM3S })
	for i, kw := range exceeded(all, func(m moment) float64 { return m.powerKW }) {
		h.Duration = append(h.Duration, durationPoint{Exceedance: float64(i) / 100, RiverM3S: river[i], TakenM3S: taken[i], PowerKW: kw})
	}
	// Steps of 5% of the design flow, as RETScreen tabulates them.
	for i := 1.0; i <= 20; i++ {
		x := i / 20
		q := x * o.DesignFlowM3S
		waterKW := physics.Gravity * q * (s.GrossHeadAt(q) - o.HeadLossM*x*x)
		h.Efficiency = append(h.Efficiency, efficiencyPoint{FlowM3S: q, Efficiency: op.PowerKW(q, q) / waterKW})
	}
}

// closure is the simulated shutting of the turbines at design flow. Heads are
// above the turbines.
type closure struct {
	MaxHeadM float64 `json:"max_head_m"`
	MinHeadM float64 `json:"min_head_m"`
	SurgeM   float64 `json:"surge_m"` // above the static head
	// The rest is NaN where no tank is needed or given.
	TankDiameterM float64   `json:"tank_diameter_m"`
	TankRiseM     float64   `json:"tank_rise_m"`
	TankPeriodS   float64   `json:"tank_period_s"`
	TankMaxHeadM  float64   `json:"max_head_with_tank_m"`
	TimeS         []float64 `json:"time_s"`
	HeadM         []float64 `json:"head_m"`

	envelope []float64
}

// simulateClosure runs without a tank, and then with the one that is given or needed.
func (sh *Sheet) simulateClosure(tankM float64) {
	pipe, ok := sh.in.Site.PressurePipe(&sh.Scheme.Option)
	if !ok {
		if tankM > 0 {
			sh.warn("surge_tank_diameter_m is not used, since the scheme has no pressure pipe")
		}
		return
	}
	run := waterway.Closure{Pipe: pipe, WaveSpeedMS: sh.Scheme.WaveSpeedMS, ClosureS: sh.Scheme.ClosureS}
	plain, err := run.Simulate()
	if err != nil {
		sh.warn("the closure is not simulated: " + err.Error())
		return
	}
	sh.warn(plain.Warning)
	nan := math.NaN()
	c := &closure{
		MaxHeadM:      plain.MaxHeadM,
		MinHeadM:      plain.MinHeadM,
		SurgeM:        plain.MaxHeadM - pipe.GrossHeadM,
		TankDiameterM: nan,
		TankRiseM:     nan,
		TankPeriodS:   nan,
		TankMaxHeadM:  nan,
		TimeS:         plain.TimeS,
		HeadM:         plain.HeadM,
		envelope:      plain.Envelope,
	}
	sh.Closure = c
	run.TankDiameterM = cmp.Or(tankM, sh.Scheme.TankDiameterM)
	if !(run.TankDiameterM > 0) {
		return
	}
	tank, err := run.Simulate()
	if err != nil {
		sh.warn("the surge tank is not simulated: " + err.Error())
		return
	}
	c.TankDiameterM = run.TankDiameterM
	c.TankRiseM = slices.Max(tank.TankM) - pipe.GrossHeadM
	c.TankPeriodS = tank.TankPeriodS
	c.TankMaxHeadM = tank.MaxHeadM
}

// daily is the simulation of a record, day by day (Ramos 2000, §4.4).
type daily struct {
	Years      []year  `json:"water_years"`
	EnergyMWh  float64 `json:"energy_mwh"`
	DryYearMWh float64 `json:"dry_year_mwh"`
	FirmKW     float64 `json:"firm_kw"`
	// The rest is NaN where there is no pond.
	PondEnergyMWh float64 `json:"pond_energy_mwh"`
	PeakMWh       float64 `json:"peak_mwh"`
	PondPeakMWh   float64 `json:"pond_peak_mwh"`
	// PondGain is the share by which the pond raises the first year's revenue.
	PondGain float64 `json:"pond_sales_gain"`
}

// year is a whole water year, named by the calendar year in which it starts.
type year struct {
	Year      int     `json:"year"`
	EnergyMWh float64 `json:"energy_mwh"`
}

func (h *Hydro) simulateDays(sc *appraise.Scenario, record gauge.Record) error {
	settings := sc.Settings
	d := sc.Designer().Designer
	s := &h.in.Site
	o := &h.Scheme.Option
	op := d.Operation(s, o)
	available := d.Availability()
	if factors := settings.Climate.MonthlyFlowFactors; len(factors) > 0 {
		record = record.Scaled([12]float64(factors))
	}
	plain, err := settings.Simulation.Run(record, func(month int, riverM3S float64) float64 {
		return available * op.DeliveredKW(op.PowerKW(s.Take.Usable(month, riverM3S), riverM3S))
	})
	if err != nil {
		return err
	}
	nan := math.NaN()
	h.Daily = &daily{
		Years:         nil,
		EnergyMWh:     plain.MeanMWh,
		DryYearMWh:    plain.DryYearMWh,
		FirmKW:        plain.FirmKW / available,
		PondEnergyMWh: nan,
		PeakMWh:       nan,
		PondPeakMWh:   nan,
		PondGain:      nan,
	}
	for _, y := range plain.Years {
		h.Daily.Years = append(h.Daily.Years, year{Year: y.Year, EnergyMWh: y.EnergyMWh})
	}
	rules := settings.Design.Pondage
	if rules.Hours == 0 {
		return nil
	}
	pond := d.NewPond(s, o)
	var all, peak float64
	var steady, shifted [12][24]float64 // by month and hour
	ponded, err := settings.Simulation.Run(record, func(month int, riverM3S float64) (meanKW float64) {
		usable := s.Take.Usable(month, riverM3S)
		steadyKW := op.DeliveredKW(op.PowerKW(usable, riverM3S))
		for hour, kw := range pond.Day(usable, riverM3S) {
			kw = op.DeliveredKW(kw)
			meanKW = meanKW + available*kw/24
			all = all + kw
			steady[month][hour] += steadyKW
			shifted[month][hour] += kw
			if rules.Peak(hour) {
				peak += kw
			}
		}
		return meanKW
	})
	for month := range steady {
		for hour := range steady[month] { // to a mean year, which tiers are reckoned on
			steady[month][hour] *= ponded.MeanMWh / all
			shifted[month][hour] *= ponded.MeanMWh / all
		}
	}
	h.Daily.PondEnergyMWh = ponded.MeanMWh
	if without := sc.Model.Plan().HourlyRevenue(h.output, &steady); without > 0 {
		h.Daily.PondGain = sc.Model.Plan().HourlyRevenue(h.output, &shifted)/without - 1
	}
	h.Daily.PeakMWh = plain.MeanMWh * float64(rules.PeakHours) / 24
	h.Daily.PondPeakMWh = ponded.MeanMWh * peak / all
	return err
}
