package cost

import (
	"math"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// jonesModel prices the components of Jones (1988, §4.2). Every power law
// already holds the price index.
type jonesModel struct {
	*Jones
	modern *Modern
	// byAggidis takes the cost of the turbo-generator sets from Aggidis et al. alone.
	byAggidis bool

	dewatering, weir, gates       *powerLaw
	highIntake, lowIntake, rake   *powerLaw
	unlined, geotextile, concrete *powerLaw // a metre of leat
	headerTank, transformer       *powerLaw
	oscillator, fees              *powerLaw
	aggidisKW, aggidisHead        *powerLaw // the two factors of Aggidis's cost

	crossflow, impulse, francis, propeller setPrices
	pipes                                  pipePrices
}

// setPrices is a [Plant] compiled to power laws. A set is a turbine and its
// generator.
type setPrices struct {
	*Plant
	perKW      []*powerLaw // of the net head, for each band
	powerhouse *powerLaw
}

func newJones(b *Book) *jonesModel {
	j := &b.Jones
	law := func(l Law) *powerLaw { return newPowerLaw(l.Coefficient*j.Index, l.Exponent) }
	sets := func(p *Plant) setPrices {
		s := setPrices{Plant: p, powerhouse: law(p.Powerhouse)}
		for _, band := range p.Bands {
			s.perKW = append(s.perKW, law(Law{Coefficient: math.Exp(band.A), Exponent: -band.B}))
		}
		return s
	}
	return &jonesModel{
		Jones:       j,
		modern:      &b.Modern,
		dewatering:  law(j.Dewatering),
		weir:        law(j.Weir),
		gates:       law(j.Gates),
		highIntake:  law(j.HighHeadIntake),
		lowIntake:   law(j.LowHeadIntake),
		rake:        law(j.Rake),
		unlined:     law(j.Leat.Unlined),
		geotextile:  law(j.Leat.Geotextile),
		concrete:    law(j.Leat.Concrete),
		headerTank:  law(j.HeaderTank),
		transformer: law(j.Transformer),
		oscillator:  law(j.Oscillator),
		// The law of fees reads the works in pounds of 1987.
		fees:        newPowerLaw(j.Fees.Coefficient*math.Pow(j.Index, 1-j.Fees.Exponent), j.Fees.Exponent),
		aggidisKW:   newPowerLaw(b.Aggidis.Coefficient*b.Aggidis.Index, b.Aggidis.PowerExponent),
		aggidisHead: newPowerLaw(1, b.Aggidis.HeadExponent),
		crossflow:   sets(&j.Crossflow),
		impulse:     sets(&j.Impulse),
		francis:     sets(&j.Francis),
		propeller:   sets(&j.Propeller),
		pipes: pipePrices{
			Pipes:  &j.Pipes,
			index:  j.Index,
			beyond: newPowerLaw(1, j.Pipes.BeyondExponent),
		},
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
	hasPressurePipe := w.PipelineM > w.LowPressureM
	hasHeadrace := w.LeatM > 0 || w.LowPressureM > 0
	if hasPressurePipe && hasHeadrace {
		a[headerTank] = m.headerTank.at(flowM3S)
	}
	a[transmission] = w.TransmissionM * m.TransmissionPerM * m.Index
	a[accessRoad] = w.AccessRoadM * m.AccessRoadPerM * m.Index
	if w.Earthworks != nil {
		a[additionalWorks] = m.Earthworks.price(w.Earthworks) * m.Index
	}
}

func (m *jonesModel) leatLaw(lining string) *powerLaw {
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

// price follows Jones (1988, §4.2.15), whose formulae for bank protection give
// pounds of 1987.
func (r *EarthRates) price(e *Earthworks) float64 {
	excavation := e.DesiltingM3*r.DesiltingPerM3 + e.RockM3*r.RockPerM3 + e.SoftM3*r.SoftPerM3
	clearance := e.ClearanceM2 * r.ClearancePerM2

	const bankMarkup = 1.1 // common to his three formulae
	pileM := e.BankHeightM + 0.45
	sheetPiling := r.SheetPilingFactor * e.SheetPilingM * (pileM*pileM + 22.5)
	gabions := r.GabionFactor * e.GabionsM * (11.4 + 21.3*e.BankHeightM)
	geotextile := r.GeotextileFactor * e.GeotextileM * (2.2*e.GeotextileWidthM + 3.2)
	return excavation + clearance + bankMarkup*(sheetPiling+gabions+geotextile)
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
		a[diversion] = 0
		a[intake] = 0
		a[screenCleaning] = 0
		a[other] = units * m.oscillator.at(o.DesignFlowM3S/units)
		return
	}
	sets, factor := m.setsOf(o.Turbine)
	a[turboGenerator] = units * m.set(sets, factor, o.CapacityKW/units, o.NetHeadM)
	a[powerhouse] = units * sets.powerhouse.at(o.DesignFlowM3S/units)
	a[control] = units * m.ControlPerUnit * m.Index
	if isolated {
		a[protection] = m.IsolatedProtection * m.Index
		a[installation] = m.IsolatedInstall * m.Index
		return
	}
	a[protection] = m.ParallelProtection * m.Index
	a[installation] = interpolate(m.ParallelInstall, o.CapacityKW) * m.Index
	a[transformer] = m.transformer.at(o.CapacityKW)
}

// setsOf returns the prices of a type of turbine, and a multiplier of them.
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
	head := min(netHeadM, s.MaxHeadM)
	band := 0
	var cost float64
	for ; band+1 < len(s.Bands) && kw >= s.Bands[band+1].FromKW; band++ {
		if m.SmoothBands {
			// No less than the largest set of the band below.
			cost = max(cost, s.Bands[band+1].FromKW*s.perKW[band].at(head))
		}
	}
	cost = max(cost, kw*s.perKW[band].at(head))
	if m.AggidisFloor > 0 {
		cost = max(cost, m.AggidisFloor*m.aggidisKW.at(kw)*m.aggidisHead.at(netHeadM))
	}
	return cost * factor
}

func (m *jonesModel) overheads(a *amounts, e *overrides) {
	// An oscillator, under other, already includes its fees.
	works := a.works() + a[penalty] - a[other]
	a[engineering] = m.fees.at(works) // §4.2.16
	e.apply(a, engineering)
	e.apply(a, consenting)
	a[contingency] = m.Contingency * (works + a[engineering] + a[consenting]) // §4.2.17
	e.apply(a, contingency)
}
