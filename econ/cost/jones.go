package cost

import (
	"math"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// jonesModel prices the components of Jones (1988, §4.2). Every law already
// holds the price index.
type jonesModel struct {
	*Jones
	modern *Modern
	// byAggidis takes the cost of the sets from Aggidis et al. alone.
	byAggidis bool

	dewatering, weir, gates, highIntake, lowIntake, rake *power
	unlined, geotextile, concrete, headerTank            *power
	transformer, oscillator, fees                        *power
	aggidisKW, aggidisHead                               *power
	crossflow, impulse, francis, propeller               setPrices
	pipes                                                pipePrices
}

// setPrices is a [Plant], ready for use.
type setPrices struct {
	*Plant
	perKW      []*power // of the net head, for each band
	powerhouse *power
}

func newJones(b *Book) *jonesModel {
	j := &b.Jones
	law := func(l Law) *power { return newPower(l.Coefficient*j.Index, l.Exponent) }
	sets := func(p *Plant) setPrices {
		s := setPrices{Plant: p, powerhouse: law(p.Powerhouse)}
		for _, band := range p.Bands {
			s.perKW = append(s.perKW, law(Law{math.Exp(band.A), -band.B}))
		}
		return s
	}
	return &jonesModel{
		Jones: j, modern: &b.Modern,
		dewatering: law(j.Dewatering), weir: law(j.Weir), gates: law(j.Gates),
		highIntake: law(j.HighHeadIntake), lowIntake: law(j.LowHeadIntake), rake: law(j.Rake),
		unlined: law(j.Leat.Unlined), geotextile: law(j.Leat.Geotextile), concrete: law(j.Leat.Concrete),
		headerTank: law(j.HeaderTank), transformer: law(j.Transformer), oscillator: law(j.Oscillator),
		// The law of fees reads the works in pounds of 1987.
		fees:        newPower(j.Fees.Coefficient*math.Pow(j.Index, 1-j.Fees.Exponent), j.Fees.Exponent),
		aggidisKW:   newPower(b.Aggidis.Coefficient*b.Aggidis.Index, b.Aggidis.PowerExponent),
		aggidisHead: newPower(1, b.Aggidis.HeadExponent),
		crossflow:   sets(&j.Crossflow), impulse: sets(&j.Impulse), francis: sets(&j.Francis), propeller: sets(&j.Propeller),
		pipes: pipePrices{&j.Pipes, j.Index, newPower(1, j.Pipes.BeyondExponent)},
	}
}

func (m *jonesModel) civil(a *amounts, w *Works, flowM3S float64) {
	a[diversion] = m.dewatering.at(flowM3S)
	switch {
	case w.ExistingCivils:
		a[intake] = m.ScreensPerM3S*m.Index*flowM3S + m.gates.at(flowM3S)
	case w.PipelineM > 0:
		a[intake] = m.highIntake.at(flowM3S)
	default:
		a[intake] = m.lowIntake.at(flowM3S)
	}
	if !w.ExistingCivils {
		a[diversion] += m.weir.at(w.MeanFlowM3S)
	}
	if flowM3S > m.RakeAboveM3S {
		a[screenCleaning] = m.rake.at(flowM3S)
	}
	if w.LeatM > 0 {
		a[leat] = w.LeatM * m.leatLaw(w.LeatLining).at(flowM3S)
	}
	if w.PipelineM > w.LowPressureM && (w.LeatM > 0 || w.LowPressureM > 0) {
		a[headerTank] = m.headerTank.at(flowM3S)
	}
	a[transmission] = w.TransmissionM * m.TransmissionPerM * m.Index
	a[accessRoad] = w.AccessRoadM * m.AccessRoadPerM * m.Index
	if w.Earthworks != nil {
		a[additionalWorks] = m.Earthworks.price(w.Earthworks) * m.Index
	}
}

func (m *jonesModel) leatLaw(lining string) *power {
	if lining == "" {
		lining = m.Leat.Lining
	}
	switch lining {
	case "concrete":
		return m.concrete
	case "geotextile":
		return m.geotextile
	}
	return m.unlined
}

func (r *EarthRates) price(e *Earthworks) float64 {
	pile := e.BankHeightM + 0.45
	return e.DesiltingM3*r.DesiltingPerM3 + e.RockM3*r.RockPerM3 + e.SoftM3*r.SoftPerM3 + e.ClearanceM2*r.ClearancePerM2 +
		1.1*(r.SheetPilingFactor*e.SheetPilingM*(pile*pile+22.5)+
			r.GabionFactor*e.GabionsM*(11.4+21.3*e.BankHeightM)+
			r.GeotextileFactor*e.GeotextileM*(2.2*e.GeotextileWidthM+3.2))
}

func (m *jonesModel) equip(a *amounts, w *Works, o *plant.Option) {
	isolated := w.OnSiteDemand && o.CapacityKW < m.IsolatedBelowKW
	a[fishScreening] = m.modern.FishScreening.price(0, o)
	a[consenting] = m.modern.Consenting.price(0, o)
	if !isolated {
		a[gridConnection] = m.modern.GridConnection.price(w.TransmissionM, o)
	}
	if o.Pipes > 0 {
		a[pipeline] = float64(o.Pipes) * m.pipes.cost(w, o.PipeDiameterM, o.NetHeadM+o.HeadLossM)
	}
	units := float64(o.Units)
	if o.Turbine == turbine.Oscillator {
		// The one published price covers the barrage, the machine and its fees.
		a[diversion], a[intake], a[screenCleaning] = 0, 0, 0
		a[other] = units * m.oscillator.at(o.DesignFlowM3S/units)
		return
	}
	sets, factor := m.setsOf(o.Turbine)
	a[turboGenerator] = units * m.set(sets, factor, o.CapacityKW/units, o.NetHeadM)
	a[powerhouse] = units * sets.powerhouse.at(o.DesignFlowM3S/units)
	a[control] = units * m.ControlPerUnit * m.Index
	if isolated {
		a[protection], a[installation] = m.IsolatedProtection*m.Index, m.IsolatedInstall*m.Index
		return
	}
	a[protection], a[installation] = m.ParallelProtection*m.Index, interpolate(m.ParallelInstall, o.CapacityKW)*m.Index
	a[transformer] = m.transformer.at(o.CapacityKW)
}

func (m *jonesModel) setsOf(kind string) (sets *setPrices, factor float64) {
	switch kind {
	case turbine.Crossflow:
		return &m.crossflow, 1
	case turbine.Francis:
		return &m.francis, 1
	case turbine.Propeller:
		return &m.propeller, 1
	case turbine.Kaplan:
		return &m.propeller, m.KaplanFactor
	}
	return &m.impulse, 1
}

// set returns the cost of one turbine and its generator.
func (m *jonesModel) set(s *setPrices, factor, kw, netHeadM float64) float64 {
	if m.byAggidis {
		return m.aggidisKW.at(kw) * m.aggidisHead.at(netHeadM)
	}
	head, band := min(netHeadM, s.MaxHeadM), 0
	var cost float64
	for ; band+1 < len(s.Bands) && kw >= s.Bands[band+1].FromKW; band++ {
		if m.SmoothBands {
			cost = max(cost, s.Bands[band+1].FromKW*s.perKW[band].at(head))
		}
	}
	cost = max(cost, kw*s.perKW[band].at(head))
	if m.AggidisFloor > 0 {
		cost = max(cost, m.AggidisFloor*m.aggidisKW.at(kw)*m.aggidisHead.at(netHeadM))
	}
	return cost * factor
}

func (m *jonesModel) overheads(a *amounts, e *edits) {
	works := a.works() + a[penalty] - a[other]
	a[engineering] = m.fees.at(works)
	e.apply(a, engineering)
	e.apply(a, consenting)
	a[contingency] = m.Contingency * (works + a[engineering] + a[consenting])
	e.apply(a, contingency)
}
