package cost

import "github.com/headrace/headrace/hydrology/plant"

const feetPerM = 1 / 0.3048

// ornlModel gives one figure for the whole project, so it is blind to the
// lengths of pipe, line and road.
type ornlModel struct {
	byMW, byFeet *powerLaw
}

func newORNL(o *ORNL) *ornlModel {
	return &ornlModel{
		byMW:   newPowerLaw(o.Coefficient*o.Index, o.PowerExponent),
		byFeet: newPowerLaw(1, o.HeadExponent),
	}
}

func (*ornlModel) civil(*amounts, *Works, float64) {}

func (m *ornlModel) equip(a *amounts, _ *Works, o *plant.Option) {
	a[other] = m.byMW.at(o.CapacityKW/1e3) * m.byFeet.at(o.NetHeadM*feetPerM)
}

func (*ornlModel) overheads(a *amounts, e *overrides) {
	for c := engineering; c < componentCount; c++ {
		e.apply(a, c)
	}
}
