package cost

import (
	"math"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// The equation numbers and the capital letters in this file are those of
// RETScreen (2004, Appendix B), whose formulae give Canadian dollars of 2000.
// Equations 8 to 11, 13 and 14 are lost or garbled in the text that was to hand,
// and are recalled.

// class is a standard of construction.
type class struct {
	kwPerFlowHead float64 // capacity for each m³/s and each metre of gross head
	engineering   float64 // coefficient of equation 3
	civil         float64 // coefficient of equation 10
	feasibility   float64 // coefficient of equation 1
}

// The coefficients of the civil works are not legible in the textbook. That of
// the small class is checked on the Rose Blanche sheet.
var (
	smallClass = class{kwPerFlowHead: 8.22, engineering: 0.37, civil: 3.54, feasibility: 0.032}
	miniClass  = class{kwPerFlowHead: 7.79, engineering: 0.37, civil: 1.97, feasibility: 0.032}
	microClass = class{kwPerFlowHead: 7.53, engineering: 0.04, civil: 1.97, feasibility: 0.031}
)

// The greatest design flow for which each class is recommended.
const (
	microMaxM3S = 0.4
	miniMaxM3S  = 12.8
)

// The costing factors.
const (
	existingDamEngineering = 0.67 // E
	inductionGenerator     = 0.9  // G, under 1.5 MW on a central grid
	motorAsGenerator       = 0.75 // Cg, under 10 MW
	verticalAxis           = 1.1  // Jt, above 25 m of head
	smallHorizontalAxis    = 0.9  // Kt, for a runner under 1.8 m
	toteRoad               = 0.25 // T
	woodPoles              = 0.85 // P, under 69 kV
	existingDamCivil       = 0.44 // C
	noRockAtDam            = 1.05 // R
)

// The share of each kind of work that is bought in the country.
const (
	localAll          = 1    // roads, canals and installation
	localCivil        = 0.85 // dams and tunnels
	localEngineering  = 0.4
	localWoodPoleLine = 0.6
	localTowerLine    = 0.4
)

type retscreenModel struct {
	*RETScreen
	frost        float64 // F
	foreignCivil float64 // B
}

func newRETScreen(r *RETScreen) *retscreenModel {
	m := &retscreenModel{RETScreen: r, frost: 1}
	if r.FrostDays > 0 {
		// The formula falls below 1 under 180 days, but frost never saves money.
		m.frost = max(1, 110/math.Pow(365-r.FrostDays, 0.9))
	}
	mix := math.Sqrt(r.EquipmentRatio / r.LabourRatio)
	m.foreignCivil = ((r.EquipmentRatio+r.FuelRatio)/mix + mix*r.LabourRatio) / 3
	return m
}

func (m *retscreenModel) classOf(flowM3S float64) *class {
	byFlow := m.Class == "by_flow"
	switch {
	case m.Class == "small", byFlow && flowM3S > miniMaxM3S:
		return &smallClass
	case m.Class == "mini", byFlow && flowM3S > microMaxM3S:
		return &miniClass
	}
	return &microClass
}

// siteWork turns a formula's dollars into the book's money, for work done on
// site. The frost factor applies to the whole in Canada, and to the local share
// elsewhere.
func (m *retscreenModel) siteWork(dollars, localShare, civilFactor float64) float64 {
	inCanada := m.foreignCivil == 1 && m.Manufacture == 1
	if inCanada {
		return dollars * m.frost * m.Index
	}
	return dollars * (localShare*m.frost*civilFactor + (1-localShare)*m.Manufacture) * m.Index
}

func (m *retscreenModel) civil(a *amounts, w *Works, flowM3S float64) {
	road := 0.025e6 * m.RoadDifficulty * m.RoadDifficulty * math.Pow(w.AccessRoadM/1e3, 0.9) // equation 6
	if m.ToteRoad {
		road *= toteRoad
	}
	a[accessRoad] = m.siteWork(road, localAll, m.foreignCivil)

	line := 0.0011e6 * m.LineDifficulty * math.Pow(w.TransmissionM/1e3, 0.95) * m.VoltageKV // equation 7
	localShare := localTowerLine
	if m.VoltageKV < 69 {
		line *= woodPoles
		localShare = localWoodPoleLine
	}
	a[transmission] = m.siteWork(line, localShare, m.foreignCivil)

	if w.LeatM > 0 { // equation 13
		rockM := w.LeatM * m.CanalRockShare
		soilM := w.LeatM - rockM
		inSoil := 20 * math.Pow((1.5+0.01*math.Pow(m.SoilSlopeDeg, 1.5))*flowM3S*soilM, 0.9)
		inRock := 100 * math.Pow((1.5+0.016*m.RockSlopeDeg*m.RockSlopeDeg)*flowM3S*rockM, 0.9)
		a[leat] = m.siteWork(inSoil+inRock, localAll, m.foreignCivil)
	}
}

func (m *retscreenModel) equip(a *amounts, w *Works, o *plant.Option) {
	c := m.classOf(o.DesignFlowM3S)
	units := float64(o.Units)
	grossHeadM := o.NetHeadM + o.HeadLossM
	mw := c.kwPerFlowHead * o.DesignFlowM3S * grossHeadM / 1e3
	size := mw / math.Pow(grossHeadM, 0.3)

	design := c.engineering * 1e6 * math.Pow(size, 0.54) // equation 3
	civil := c.civil * 1e6 * math.Pow(size, 0.82)        // equation 10
	if c != &microClass {
		design *= math.Pow(units, 0.1)
		civil *= math.Pow(units, -0.04) * (1 + 0.01*m.BorrowPitKM)
		if w.ExistingCivils {
			design *= existingDamEngineering
		}
		if !m.RockAtDam {
			civil *= noRockAtDam
		}
	}
	if w.ExistingCivils {
		civil *= existingDamCivil
	} else {
		civil *= 1 + 0.005*m.DamCrestM/grossHeadM
	}
	a[engineering] = m.siteWork(design, localEngineering, 1) // B does not apply.
	a[other] = m.siteWork(civil, localCivil, m.foreignCivil)

	imported := m.Manufacture * m.Index
	sets := m.sets(o, mw, grossHeadM)
	a[turboGenerator] = sets * imported

	byUnits := 0.0025*math.Pow(units, 0.95) + 0.002*(units+1)
	substation := byUnits * math.Pow(mw/0.95, 0.9) * math.Pow(m.VoltageKV, 0.3) * 1e6 // equation 8
	a[transformer] = substation * imported

	install := 0.15 * (sets + substation) // equations 5 and 9
	if o.Pipes > 0 {
		weightKG := 24.7 * o.PipeDiameterM * w.PipelineM * m.wallMM(o.PipeDiameterM, grossHeadM) // W, of one pipe
		steel := math.Pow(weightKG, 0.88)
		a[pipeline] = 20 * math.Pow(float64(o.Pipes), 0.95) * steel * imported // equation 11
		install += 5 * math.Pow(float64(o.Pipes), 0.88) * steel                // equation 12
	}
	a[installation] = m.siteWork(install, localAll, m.foreignCivil)

	if m.TunnelM > 0 {
		a[additionalWorks] = m.siteWork(m.tunnel(o.DesignFlowM3S, grossHeadM), localCivil, m.foreignCivil)
	}
}

// tunnel is equation 14, in dollars.
func (m *retscreenModel) tunnel(flowM3S, grossHeadM float64) float64 {
	lossM := m.TunnelLoss * grossHeadM
	rockM3 := 0.185 * math.Pow(m.TunnelM, 1.375) * math.Pow(flowM3S*flowM3S/lossM, 0.375)
	liningM3 := 0.306 * rockM3 * m.TunnelLined
	return 400*math.Pow(rockM3, 0.88) + 4000*math.Pow(liningM3, 0.88)
}

// wallMM returns the mean wall of the penstock in equation 11.
func (m *retscreenModel) wallMM(diameterM, headM float64) float64 {
	if m.PipeWallMM > 0 {
		return m.PipeWallMM
	}
	atIntake := math.Pow(diameterM, 1.3) + 6
	atTurbine := 0.0375 * diameterM * headM
	return max(atIntake, (atIntake+atTurbine)/2)
}

// sets is equation 4, in dollars.
func (m *retscreenModel) sets(o *plant.Option, mw, headM float64) float64 {
	units := float64(o.Units)
	// This is the capacity of all the units, as printed and as the Rose Blanche
	// sheet has it, so a second unit nearly doubles the cost of the generators.
	generator := 0.82 * math.Pow(mw/math.Pow(headM, 0.28), 0.9)
	if mw < 1.5 && m.CentralGrid {
		generator *= inductionGenerator
	}
	if mw < 10 {
		generator *= motorAsGenerator
	}
	runnerM := 0.482 * math.Pow(o.DesignFlowM3S/units, 0.45)
	reaction := math.Pow(runnerM, 1.47)
	if headM > 25 {
		reaction *= verticalAxis
	}
	if runnerM < 1.8 {
		reaction *= smallHorizontalAxis
	}
	var machine float64
	switch o.Turbine {
	case turbine.Kaplan:
		machine = 0.27 * reaction * (1.17*math.Pow(headM, 0.12) + 2)
	case turbine.Francis:
		machine = 0.17 * reaction * (math.Pow(13+0.01*headM, 0.3) + 3)
	case turbine.Propeller:
		machine = 0.125 * reaction * (1.17*math.Pow(headM, 0.12) + 4)
	default: // Pelton and Turgo wheels, and a crossflow turbine at half their cost
		if size := mw / units / math.Sqrt(headM); size > 0.4 {
			machine = 3.47 * math.Pow(size, 0.44)
		} else {
			machine = 5.34 * math.Pow(size, 0.91)
		}
		if o.Turbine == turbine.Crossflow {
			machine /= 2
		}
	}
	return math.Pow(units, 0.96) * (generator + machine) * 1e6
}

// overheads puts equations 1 and 2 under consenting, and 15 under contingency.
func (m *retscreenModel) overheads(a *amounts, e *overrides) {
	e.apply(a, engineering)
	c := m.classOf(e.option.DesignFlowM3S)
	built := a.works() + a[penalty] + a[engineering]
	development := 0.04 * built // equation 2
	interest := 0.17 * m.InterestRate
	if c != &microClass {
		interest = 0.25 * m.InterestRate * math.Pow(e.option.DesignFlowM3S, 0.35)
	}
	a[contingency] = (1.1*interest + 0.1) * (built + development) // equation 15
	e.apply(a, contingency)
	a[consenting] = development + c.feasibility*(built+development+a[contingency]) // equation 1
	e.apply(a, consenting)
}
