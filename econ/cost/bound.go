package cost

import "github.com/headrace/headrace/hydrology/plant"

// Bound limits what the options of one design flow can do.
type Bound struct {
	// EnergyMWh is at least that of any of the options.
	EnergyMWh float64
	// CapitalCost is at most that of any of them.
	CapitalCost float64
}

// Bounds appends a bound for each design flow, on the water that is set. It
// takes a small part of the time of [Search.Totals], so a search can first ask
// whether a site could be worth designing.
func (s *Search) Bounds(site *plant.Site, w *Works, dst []Bound) []Bound {
	s.limits = s.study.Limits(site, s.limits[:0])
	m, byComponent := s.model.chosen.(*jonesModel)
	// The oscillator has no separate intake, and users' prices can be anything.
	byComponent = byComponent && s.model.own == nil && len(w.Quotes) == 0 && site.GrossHeadM > oscillatorHeadM && site.Turbine == "" &&
		site.PipeDiameterM == 0 && site.HeadLossM == 0
	for _, l := range s.limits {
		b := Bound{EnergyMWh: l.EnergyMWh}
		if byComponent {
			s.sheet = sheet{}
			a := &s.sheet.amounts
			m.civil(a, w, l.DesignFlowM3S)
			m.leastEquipment(a, w, site.GrossHeadM, l)
			if w.PenaltyFactor > 0 {
				a[penalty] = (w.PenaltyFactor - 1) * a.works()
			}
			m.overheads(a, &s.sheet.edits)
			b.CapitalCost = a.total()
		}
		dst = append(dst, b)
	}
	return dst
}

// oscillatorHeadM is the greatest head of the oscillator (Jones 1988, §6.1).
const oscillatorHeadM = 3

// leastEquipment prices what every option needs, whatever its capacity.
func (m *jonesModel) leastEquipment(a *amounts, w *Works, headM float64, l plant.Limit) {
	least := plant.Option{Units: 1, DesignFlowM3S: l.DesignFlowM3S}
	a[fishScreening], a[consenting] = m.modern.FishScreening.price(0, &least), m.modern.Consenting.price(0, &least)
	a[control] = m.ControlPerUnit * m.Index
	a[protection] = min(m.IsolatedProtection, m.ParallelProtection) * m.Index
	if !w.OnSiteDemand {
		a[gridConnection], a[protection] = m.modern.GridConnection.price(w.TransmissionM, &least), m.ParallelProtection*m.Index
	}
	if l.PipeDiameterM > 0 {
		a[pipeline] = m.pipes.cost(w, l.PipeDiameterM, headM)
	}
}
