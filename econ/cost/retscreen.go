package cost

import (
	"math"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// RETScreen holds the inputs to the formulae of RETScreen (2004, Appendix B).
type RETScreen struct {
	Index          float64 `yaml:"index" doc:"Value of a Canadian dollar of 2000 in the book's currency and year." range:"(0,"`
	Class          string  `yaml:"class" doc:"Standard of construction; by_flow takes micro up to 0.4 m³/s and mini up to 12.8 m³/s." enum:"by_flow,small,mini,micro"`
	FrostDays      float64 `yaml:"frost_days" doc:"Days of frost a year; 0 for a climate that is not cold." range:"0,330"`
	InterestRate   float64 `yaml:"interest_rate" doc:"Interest during construction, as a fraction." range:"0,1"`
	CentralGrid    bool    `yaml:"central_grid" doc:"Whether the grid is strong enough for an induction generator."`
	DamCrestM      float64 `yaml:"dam_crest_m" doc:"Length of a new dam's crest, m." range:"0,"`
	RockAtDam      bool    `yaml:"rock_at_dam" doc:"Whether the dam stands on rock."`
	BorrowPitKM    float64 `yaml:"borrow_pit_km" doc:"Distance to a borrow pit, km." range:"0,"`
	ToteRoad       bool    `yaml:"tote_road" doc:"Whether the access road is only a track."`
	RoadDifficulty float64 `yaml:"road_difficulty" doc:"Difficulty of the road's terrain." range:"1,6"`
	LineDifficulty float64 `yaml:"line_difficulty" doc:"Difficulty of the line's terrain." range:"1,2"`
	VoltageKV      float64 `yaml:"voltage_kv" doc:"Voltage of the line, kV." range:"(0,"`
	PipeWallMM     float64 `yaml:"pipe_wall_mm" doc:"Mean wall of the penstock, mm; 0 computes it." range:"0,"`
	CanalRockShare float64 `yaml:"canal_rock_share" doc:"Share of the canal that is cut in rock." range:"0,1"`
	SoilSlopeDeg   float64 `yaml:"soil_slope_deg" doc:"Side slope of the soil that the canal crosses, degrees." range:"0,60"`
	RockSlopeDeg   float64 `yaml:"rock_slope_deg" doc:"Side slope of the rock that the canal crosses, degrees." range:"0,90"`
	TunnelM        float64 `yaml:"tunnel_m" doc:"Length of tunnel, m." range:"0,"`
	TunnelLoss     float64 `yaml:"tunnel_loss" doc:"Share of the gross head that the tunnel may lose." range:"(0,0.3"`
	TunnelLined    float64 `yaml:"tunnel_lined" doc:"Share of the tunnel that is lined." range:"0,1"`
	EquipmentRatio float64 `yaml:"equipment_ratio" doc:"Local cost of construction equipment over Canada's." range:"(0,"`
	FuelRatio      float64 `yaml:"fuel_ratio" doc:"Local cost of fuel over Canada's." range:"(0,"`
	LabourRatio    float64 `yaml:"labour_ratio" doc:"Local cost of labour over Canada's." range:"(0,"`
	Manufacture    float64 `yaml:"manufacture" doc:"Cost of equipment from its country of manufacture over Canada's, K; RETScreen advises 0.5 to 1." range:"(0,"`
}

// class is a standard of construction.
type class struct {
	kwPerFlowHead, engineering, civil, feasibility float64
}

// The coefficients of the civil works are not legible in the textbook. That of
// the small class is checked on the Rose Blanche sheet.
var (
	smallClass = class{8.22, 0.37, 3.54, 0.032}
	miniClass  = class{7.79, 0.37, 1.97, 0.032}
	microClass = class{7.53, 0.04, 1.97, 0.031}
)

type retscreenModel struct {
	*RETScreen
	// frost is F, and foreignCivil is B.
	frost, foreignCivil float64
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
	switch {
	case m.Class == "small" || m.Class == "by_flow" && flowM3S > 12.8:
		return &smallClass
	case m.Class == "mini" || m.Class == "by_flow" && flowM3S > 0.4:
		return &miniClass
	}
	return &microClass
}

// site turns a formula's dollars into the book's money, for work done on site
// of which the share local is bought in the country. The frost factor applies to
// the whole in Canada, and to the local share elsewhere.
func (m *retscreenModel) site(dollars, local, civilFactor float64) float64 {
	if m.foreignCivil == 1 && m.Manufacture == 1 {
		return dollars * m.frost * m.Index
	}
	return dollars * (local*m.frost*civilFactor + (1-local)*m.Manufacture) * m.Index
}

func (m *retscreenModel) civil(a *amounts, w *Works, flowM3S float64) {
	road := 0.025e6 * m.RoadDifficulty * m.RoadDifficulty * math.Pow(w.AccessRoadM/1e3, 0.9) // equation 6
	if m.ToteRoad {
		road *= 0.25
	}
	a[accessRoad] = m.site(road, 1, m.foreignCivil)

	line, local := 0.0011e6*m.LineDifficulty*math.Pow(w.TransmissionM/1e3, 0.95)*m.VoltageKV, 0.4 // equation 7
	if m.VoltageKV < 69 {
		line, local = 0.85*line, 0.6
	}
	a[transmission] = m.site(line, local, m.foreignCivil)

	if w.LeatM > 0 { // equation 13
		rockM := w.LeatM * m.CanalRockShare
		a[leat] = m.site(20*math.Pow((1.5+0.01*math.Pow(m.SoilSlopeDeg, 1.5))*flowM3S*(w.LeatM-rockM), 0.9)+
			100*math.Pow((1.5+0.016*m.RockSlopeDeg*m.RockSlopeDeg)*flowM3S*rockM, 0.9), 1, m.foreignCivil)
	}
}

func (m *retscreenModel) equip(a *amounts, w *Works, o *plant.Option) {
	c, n, head := m.classOf(o.DesignFlowM3S), float64(o.Units), o.NetHeadM+o.HeadLossM
	mw := c.kwPerFlowHead * o.DesignFlowM3S * head / 1e3
	size, imported := mw/math.Pow(head, 0.3), m.Manufacture*m.Index

	design := c.engineering * 1e6 * math.Pow(size, 0.54) // equation 3
	civil := c.civil * 1e6 * math.Pow(size, 0.82)        // equation 10
	if c != &microClass {
		design *= math.Pow(n, 0.1)
		civil *= math.Pow(n, -0.04) * (1 + 0.01*m.BorrowPitKM)
		if w.ExistingCivils {
			design *= 0.67
		}
		if !m.RockAtDam {
			civil *= 1.05
		}
	}
	if w.ExistingCivils {
		civil *= 0.44
	} else {
		civil *= 1 + 0.005*m.DamCrestM/head
	}
	a[engineering], a[other] = m.site(design, 0.4, 1), m.site(civil, 0.85, m.foreignCivil)

	sets := m.sets(o, mw, head)
	substation := (0.0025*math.Pow(n, 0.95) + 0.002*(n+1)) * math.Pow(mw/0.95, 0.9) * math.Pow(m.VoltageKV, 0.3) * 1e6 // equation 8
	a[turboGenerator], a[transformer] = sets*imported, substation*imported
	install := 0.15 * (sets + substation) // equations 5 and 9
	if o.Pipes > 0 {
		steel := math.Pow(24.7*o.PipeDiameterM*w.PipelineM*m.wallMM(o.PipeDiameterM, head), 0.88)
		a[pipeline] = 20 * math.Pow(float64(o.Pipes), 0.95) * steel * imported // equation 11
		install += 5 * math.Pow(float64(o.Pipes), 0.88) * steel                // equation 12
	}
	a[installation] = m.site(install, 1, m.foreignCivil)

	if m.TunnelM > 0 { // equation 14
		rockM3 := 0.185 * math.Pow(m.TunnelM, 1.375) * math.Pow(o.DesignFlowM3S*o.DesignFlowM3S/(m.TunnelLoss*head), 0.375)
		a[additionalWorks] = m.site(400*math.Pow(rockM3, 0.88)+4000*math.Pow(0.306*rockM3*m.TunnelLined, 0.88), 0.85, m.foreignCivil)
	}
}

func (m *retscreenModel) wallMM(diameterM, headM float64) float64 {
	if m.PipeWallMM > 0 {
		return m.PipeWallMM
	}
	top := math.Pow(diameterM, 1.3) + 6
	return max(top, (top+0.0375*diameterM*headM)/2)
}

// sets is equation 4, in dollars.
func (m *retscreenModel) sets(o *plant.Option, mw, headM float64) float64 {
	n := float64(o.Units)
	// This is the capacity of all the units, as printed and as the Rose Blanche
	// sheet has it, so a second unit nearly doubles the cost of the generators.
	generator := 0.82 * math.Pow(mw/math.Pow(headM, 0.28), 0.9)
	if mw < 1.5 && m.CentralGrid {
		generator *= 0.9
	}
	if mw < 10 {
		generator *= 0.75
	}
	runnerM := 0.482 * math.Pow(o.DesignFlowM3S/n, 0.45)
	reaction := math.Pow(runnerM, 1.47)
	if headM > 25 {
		reaction *= 1.1
	}
	if runnerM < 1.8 {
		reaction *= 0.9
	}
	var machine float64
	switch o.Turbine {
	case turbine.Kaplan:
		machine = 0.27 * reaction * (1.17*math.Pow(headM, 0.12) + 2)
	case turbine.Francis:
		machine = 0.17 * reaction * (math.Pow(13+0.01*headM, 0.3) + 3)
	case turbine.Propeller:
		machine = 0.125 * reaction * (1.17*math.Pow(headM, 0.12) + 4)
	default:
		if size := mw / n / math.Sqrt(headM); size > 0.4 {
			machine = 3.47 * math.Pow(size, 0.44)
		} else {
			machine = 5.34 * math.Pow(size, 0.91)
		}
		if o.Turbine == turbine.Crossflow {
			machine /= 2
		}
	}
	return math.Pow(n, 0.96) * (generator + machine) * 1e6
}

// overheads puts equations 1 and 2 under consenting, and 15 under contingency.
func (m *retscreenModel) overheads(a *amounts, e *edits) {
	e.apply(a, engineering)
	c := m.classOf(e.option.DesignFlowM3S)
	built := a.works() + a[penalty] + a[engineering]
	development := 0.04 * built
	interest := 0.17 * m.InterestRate
	if c != &microClass {
		interest = 0.25 * m.InterestRate * math.Pow(e.option.DesignFlowM3S, 0.35)
	}
	a[contingency] = (1.1*interest + 0.1) * (built + development)
	e.apply(a, contingency)
	a[consenting] = development + c.feasibility*(built+development+a[contingency])
	e.apply(a, consenting)
}
