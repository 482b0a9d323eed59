package plant

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/headrace/headrace/hydrology/turbine"
	"github.com/headrace/headrace/hydrology/waterway"
)

// maxUnits is the most machines that a scheme may have.
const maxUnits = 30

// Rules are the settings under the key design.
type Rules struct {
	FlowMultiples []float64 `yaml:"flow_multiples" doc:"Design flows to try, as multiples of the mean flow less Q95." range:"(0,20"`
	MaxUnits      int       `yaml:"max_units" doc:"Most identical turbines to try at a site." range:"1,6"`
	Jets          int       `yaml:"jets" doc:"Nozzles on a Pelton or Turgo wheel." range:"1,6"`

	EfficiencyModel     string       `yaml:"efficiency_model" doc:"Source of turbine efficiency: the peak and part_flow tables under turbines, or RETScreen's formulae." enum:"jones,retscreen"`
	RETScreen           RETScreen    `yaml:"retscreen" doc:"Inputs to RETScreen's efficiency formulae."`
	DriveEfficiency     float64      `yaml:"drive_efficiency" doc:"Efficiency of the belt or gearbox, as a fraction." range:"(0,1"`
	GeneratorEfficiency [][2]float64 `yaml:"generator_efficiency" doc:"Pairs of one unit's shaft power in kW and its generator's efficiency, by rising power."`
	Losses              Losses       `yaml:"losses" doc:"Losses other than those of the pipe and the machines."`
	FirmExceedance      float64      `yaml:"firm_exceedance" doc:"Share of the time for which the firm capacity is there." range:"(0,1"`
	IsolatedGrid        IsolatedGrid `yaml:"isolated_grid" doc:"The demand of a grid too small to take all the output."`

	Pipe     PipeRules `yaml:"pipe" doc:"How the pipeline is sized."`
	Turbines Turbines  `yaml:"turbines" doc:"The range and efficiency of each type of machine."`

	Details    bool               `yaml:"details" doc:"Whether each chosen scheme also gets its machines, waterways and surge worked out."`
	Drivetrain turbine.Drivetrain `yaml:"drivetrain" doc:"How the speed, drive and generator are chosen."`
	Waterway   waterway.Rules     `yaml:"waterway" doc:"How the intake, leat, pipe wall and surge tank are sized."`
	Pondage    Pondage            `yaml:"pondage" doc:"A pond that moves output into the peak hours."`
}

// RETScreen holds the inputs to the formulae of RETScreen (2004, Appendix A).
type RETScreen struct {
	ManufactureCoefficient float64 `yaml:"manufacture_coefficient" doc:"Quality of a reaction turbine, Rm." range:"2.8,6.1"`
	EfficiencyAdjustment   float64 `yaml:"efficiency_adjustment" doc:"Fraction added to the turbine's efficiency at every flow." range:"-0.2,0.05"`
}

// Losses are those of RETScreen (2004, equations 7 to 12).
type Losses struct {
	OpenIntakeShare float64 `yaml:"open_intake_share" doc:"Share of the gross head lost at design flow where there is no pipeline." range:"0,0.3"`
	TailwaterM      float64 `yaml:"tailwater_m" doc:"Head lost to the rise of the tailwater in the greatest flood, m." range:"0,"`
	Transformer     float64 `yaml:"transformer" doc:"Share of the output lost in the transformer." range:"0,0.5"`
	Parasitic       float64 `yaml:"parasitic" doc:"Share of the output that the station uses itself." range:"0,0.5"`
	Downtime        float64 `yaml:"downtime" doc:"Share of the year's energy lost to outages." range:"0,0.9"`
}

// IsolatedGrid is a daily load duration curve (RETScreen 2004, §2.2).
type IsolatedGrid struct {
	PeakLoadKW   float64   `yaml:"peak_load_kw" doc:"Peak demand in kW; 0 means a central grid, which takes all the output." range:"0,"`
	LoadDuration []float64 `yaml:"load_duration" doc:"Load as a share of the peak, falling, at equal steps from 0% to 100% of the day." range:"0,1"`
}

// PipeRules say how a pipeline is sized (Jones 1988, §3.4.3).
type PipeRules struct {
	FrictionShares []float64 `yaml:"friction_shares" doc:"Shares of the gross head that the pipe may lose to friction at design flow; each gives a bore to try." range:"0.002,0.25"`
	FittingsShare  float64   `yaml:"fittings_share" doc:"Share of the gross head lost at the intake, bends and valves at design flow." range:"0,0.2"`
	FittingsK      float64   `yaml:"fittings_k" doc:"Further loss at the intake, bends and valves, in velocity heads; the bore keeps it within the friction share." range:"0,20"`
	RoughnessMM    float64   `yaml:"roughness_mm" doc:"Roughness of the pipe wall, mm." range:"0,10"`
	MaxVelocityMS  float64   `yaml:"max_velocity_ms" doc:"Greatest velocity in a pipe, m/s." range:"0.5,12"`
	MinDiameterM   float64   `yaml:"min_diameter_m" doc:"Least bore, m." range:"0.05,2"`
	MaxDiameterM   float64   `yaml:"max_diameter_m" doc:"Greatest bore, m; more flow takes several pipes." range:"0.3,10"`
}

// Turbines holds a [Machine] for each type.
type Turbines struct {
	Crossflow  Machine `yaml:"crossflow" doc:"Crossflow turbine."`
	Turgo      Machine `yaml:"turgo" doc:"Turgo wheel."`
	Pelton     Machine `yaml:"pelton" doc:"Pelton wheel."`
	Francis    Machine `yaml:"francis" doc:"Francis turbine."`
	Propeller  Machine `yaml:"propeller" doc:"Propeller turbine: with adjustable blades under the jones model, and fixed ones under retscreen."`
	Kaplan     Machine `yaml:"kaplan" doc:"Double-regulated Kaplan turbine."`
	Oscillator Machine `yaml:"oscillator" doc:"Salford Transverse Oscillator. Experimental: none has been built."`
}

// Machine is the range of application and the efficiency of a type of turbine.
type Machine struct {
	Enabled        bool    `yaml:"enabled" doc:"Whether the type is tried where a site names no turbine."`
	MinHeadM       float64 `yaml:"min_head_m" doc:"Least gross head, m." range:"0,"`
	MaxHeadM       float64 `yaml:"max_head_m" doc:"Greatest gross head, m." range:"(0,"`
	MinFlowM3S     float64 `yaml:"min_flow_m3s" doc:"Least design flow of one unit, m³/s." range:"0,"`
	MaxFlowM3S     float64 `yaml:"max_flow_m3s" doc:"Greatest design flow of one unit, m³/s." range:"(0,"`
	MinFlowPerHead float64 `yaml:"min_flow_per_head" doc:"Least design flow of one unit for each metre of gross head, m³/s per m." range:"0,"`
	MinUnitKW      float64 `yaml:"min_unit_kw" doc:"Least capacity of one unit, kW." range:"0,"`
	CutOff         float64 `yaml:"cut_off" doc:"Share of a unit's design flow below which it stops." range:"0.02,0.5"`

	Peak              [][2]float64 `yaml:"peak" doc:"Pairs of one unit's shaft power in kW and its peak efficiency, by rising power."`
	PartFlow          [][2]float64 `yaml:"part_flow" doc:"Pairs of the share of a unit's design flow and its efficiency as a share of the peak, by rising flow."`
	ManufacturerCurve [][2]float64 `yaml:"manufacturer_curve" doc:"Pairs of the share of a unit's design flow and its efficiency, by rising flow; where given, it replaces either model, and the unit stops below its first point."`
}

// kinds are the types of machine in the order in which they are tried.
var kinds = [...]string{
	turbine.Crossflow, turbine.Turgo, turbine.Pelton, turbine.Francis,
	turbine.Propeller, turbine.Kaplan, turbine.Oscillator,
}

// list returns the machines in the order of kinds.
func (t *Turbines) list() [len(kinds)]*Machine {
	return [...]*Machine{&t.Crossflow, &t.Turgo, &t.Pelton, &t.Francis, &t.Propeller, &t.Kaplan, &t.Oscillator}
}

// bestTurbine is an efficiency that no water turbine has passed.
const bestTurbine = 0.97

// Validate checks the rules that span several settings.
func (r Rules) Validate() error {
	load := r.IsolatedGrid.LoadDuration
	switch {
	case len(r.FlowMultiples) == 0:
		return errors.New("flow_multiples: none is listed; give at least one, such as [1]")
	case len(r.Pipe.FrictionShares) == 0 || len(r.Pipe.FrictionShares) > maxBores:
		return fmt.Errorf("pipe.friction_shares: %d values; give 1 to %d", len(r.Pipe.FrictionShares), maxBores)
	case r.Pipe.MinDiameterM > r.Pipe.MaxDiameterM:
		return errors.New("pipe.min_diameter_m: above max_diameter_m; lower it")
	case len(load) < 2 || !slices.IsSortedFunc(load, func(a, b float64) int { return cmp.Compare(b, a) }) || load[0] != 1:
		return errors.New("isolated_grid.load_duration: give two or more values that start at 1 and never rise")
	}
	if err := checkTable("generator_efficiency", r.GeneratorEfficiency, 1); err != nil {
		return err
	}
	for i, m := range r.Turbines.list() {
		if err := m.check(); err != nil {
			return fmt.Errorf("turbines.%s.%w", kinds[i], err)
		}
	}
	return nil
}

func (m *Machine) check() error {
	switch {
	case m.MinHeadM > m.MaxHeadM:
		return errors.New("min_head_m: above max_head_m; lower it")
	case m.MinFlowM3S > m.MaxFlowM3S:
		return errors.New("min_flow_m3s: above max_flow_m3s; lower it")
	}
	if c := m.ManufacturerCurve; len(c) > 0 {
		if err := checkTable("manufacturer_curve", c, bestTurbine); err != nil {
			return err
		}
		if c[0][0] > 0.5 || c[len(c)-1][0] != 1 {
			return errors.New("manufacturer_curve: it must run from a share of 0.5 or less to a share of 1; divide each flow by the unit's design flow")
		}
	}
	if err := checkTable("peak", m.Peak, bestTurbine); err != nil {
		return err
	}
	return checkTable("part_flow", m.PartFlow, 1)
}

func checkTable(name string, table [][2]float64, most float64) error {
	if len(table) == 0 {
		return fmt.Errorf("%s: give at least one pair", name)
	}
	for i, p := range table {
		rises := i == 0 || p[0] > table[i-1][0]
		if !(p[0] >= 0) || !rises {
			return fmt.Errorf("%s: pair %d starts with %g; the first numbers must rise from 0 or more", name, i+1, p[0])
		}
		endsAtZero := p[1] == 0 && i == len(table)-1
		if !(p[1] >= 0 && p[1] <= most) || endsAtZero {
			return fmt.Errorf("%s: pair %d has an efficiency of %g; give a fraction above 0 and at most %g", name, i+1, p[1], most)
		}
	}
	return nil
}
