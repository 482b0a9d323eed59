package cost

import (
	"errors"
	"fmt"
)

// Jones holds the prices of Jones (1988, §4.2), in pounds of April 1987.
type Jones struct {
	Index float64 `yaml:"index" doc:"Value of a pound of April 1987 in the book's currency and year." range:"(0,"`

	Dewatering     Law     `yaml:"dewatering" doc:"Dewatering and diversion, by design flow in m³/s."`
	Weir           Law     `yaml:"weir" doc:"A new weir, by the river's mean flow in m³/s."`
	ScreensPerM3S  float64 `yaml:"screens_per_m3s" doc:"Coarse and fine screens in existing works, for each m³/s." range:"0,"`
	Gates          Law     `yaml:"gates" doc:"Sluice gates in existing works, by design flow in m³/s."`
	HighHeadIntake Law     `yaml:"high_head_intake" doc:"A new intake and settling basin for a pipeline, by design flow in m³/s."`
	LowHeadIntake  Law     `yaml:"low_head_intake" doc:"New gates and screens where there is no pipeline, by design flow in m³/s."`
	Rake           Law     `yaml:"rake" doc:"Automatic screen cleaning, by design flow in m³/s."`
	RakeAboveM3S   float64 `yaml:"rake_above_m3s" doc:"Design flow above which screens are raked by machine, m³/s." range:"0,"`
	Leat           Leats   `yaml:"leat" doc:"A metre of leat, by design flow in m³/s."`
	HeaderTank     Law     `yaml:"header_tank" doc:"A header tank, by design flow in m³/s."`
	Pipes          Pipes   `yaml:"pipes" doc:"Laid pipe."`

	Crossflow    Plant   `yaml:"crossflow" doc:"Crossflow sets."`
	Impulse      Plant   `yaml:"impulse" doc:"Pelton and Turgo sets."`
	Francis      Plant   `yaml:"francis" doc:"Francis sets."`
	Propeller    Plant   `yaml:"propeller" doc:"Propeller sets."`
	KaplanFactor float64 `yaml:"kaplan_factor" doc:"Cost of a Kaplan set as a multiple of that of a propeller set." range:"(0,"`
	Oscillator   Law     `yaml:"oscillator" doc:"A whole oscillator unit with its barrage and fees, by its design flow in m³/s."`
	SmoothBands  bool    `yaml:"smooth_bands" doc:"Whether a set is kept from costing less than a smaller one in the band below."`
	AggidisFloor float64 `yaml:"aggidis_floor" doc:"Least cost of a set, as a share of the Aggidis estimate." range:"0,"`

	IsolatedBelowKW    float64      `yaml:"isolated_below_kw" doc:"Capacity below which a scheme with on-site demand runs isolated, kW." range:"0,"`
	IsolatedProtection float64      `yaml:"isolated_protection" doc:"Protection and switchgear of an isolated scheme." range:"0,"`
	ParallelProtection float64      `yaml:"parallel_protection" doc:"Protection and switchgear of a scheme on the grid." range:"0,"`
	ControlPerUnit     float64      `yaml:"control_per_unit" doc:"Flow and level control, for each set." range:"0,"`
	Transformer        Law          `yaml:"transformer" doc:"A transformer to 11 kV, by capacity in kW."`
	TransmissionPerM   float64      `yaml:"transmission_per_m" doc:"A metre of line." range:"0,"`
	AccessRoadPerM     float64      `yaml:"access_road_per_m" doc:"A metre of road." range:"0,"`
	IsolatedInstall    float64      `yaml:"isolated_installation" doc:"Installing and commissioning an isolated scheme." range:"0,"`
	ParallelInstall    [][2]float64 `yaml:"parallel_installation" doc:"Pairs of capacity in kW and the cost of installing a scheme on the grid, by rising capacity."`
	Earthworks         EarthRates   `yaml:"earthworks" doc:"Excavation and bank protection."`
	Fees               Law          `yaml:"fees" doc:"Engineering fees and supervision, by the cost of the works."`
	Contingency        float64      `yaml:"contingency" doc:"Contingencies, as a share of the cost with fees." range:"0,2"`
}

// Law is a cost of Coefficient × size^Exponent.
type Law struct {
	Coefficient float64 `yaml:"coefficient" doc:"Cost at a size of 1." range:"0,"`
	Exponent    float64 `yaml:"exponent" doc:"Exponent of the size." range:"0,2"`
}

// Leats prices each lining.
type Leats struct {
	Lining     string `yaml:"lining" doc:"Lining where a site names none." enum:"unlined,geotextile,concrete"`
	Unlined    Law    `yaml:"unlined" doc:"Unlined leat."`
	Geotextile Law    `yaml:"geotextile" doc:"Leat lined with geotextile."`
	Concrete   Law    `yaml:"concrete" doc:"Reinforced concrete leat."`
}

// Pipes prices each material. Each table holds pairs of a bore in m and the
// cost of a metre, by rising bore.
type Pipes struct {
	Concrete       [][2]float64 `yaml:"concrete" doc:"Pairs of bore in m and cost a metre of concrete pipe."`
	LowPressureGRP [][2]float64 `yaml:"low_pressure_grp" doc:"Pairs of bore in m and cost a metre of low pressure glass-reinforced plastic."`
	GRP            [][2]float64 `yaml:"grp" doc:"Pairs of bore in m and cost a metre of high pressure glass-reinforced plastic."`
	DuctileIron    [][2]float64 `yaml:"ductile_iron" doc:"Pairs of bore in m and cost a metre of ductile iron."`
	GRPRatingM     [][2]float64 `yaml:"grp_rating_m" doc:"Pairs of bore in m and the pressure that plastic pipe stands, in m of water."`
	IronRatingM    [][2]float64 `yaml:"iron_rating_m" doc:"Pairs of bore in m and the pressure that iron pipe stands, in m of water; above it, cost rises in step with pressure."`
	SurgeAllowance float64      `yaml:"surge_allowance" doc:"Share of the static pressure added before it is held against a rating." range:"0,2"`
	BeyondExponent float64      `yaml:"beyond_exponent" doc:"Exponent of the bore by which cost rises beyond the end of a table." range:"1,3"`
}

// Plant prices one type of turbine and its house.
type Plant struct {
	Bands      []Band  `yaml:"bands" doc:"Cost curves of a turbine and generator, by rising capacity."`
	MaxHeadM   float64 `yaml:"max_head_m" doc:"Net head above which the cost of a kW stops falling, m." range:"(0,"`
	Powerhouse Law     `yaml:"powerhouse" doc:"The powerhouse of each set, by its design flow in m³/s."`
}

// Band is a cost for each kW of exp(A - B ln(net head)).
type Band struct {
	FromKW float64 `yaml:"from_kw" doc:"Least capacity of a set, kW." range:"0,"`
	A      float64 `yaml:"a" doc:"Natural logarithm of the cost of a kW at 1 m of head." range:"0,30"`
	B      float64 `yaml:"b" doc:"Exponent by which the cost of a kW falls with head." range:"0,2"`
}

// EarthRates are the prices of [Earthworks].
type EarthRates struct {
	DesiltingPerM3    float64 `yaml:"desilting_per_m3" doc:"Removing a cubic metre of silt." range:"0,"`
	RockPerM3         float64 `yaml:"rock_per_m3" doc:"Excavating a cubic metre of rock." range:"0,"`
	SoftPerM3         float64 `yaml:"soft_per_m3" doc:"Excavating a cubic metre of soft ground." range:"0,"`
	ClearancePerM2    float64 `yaml:"clearance_per_m2" doc:"Clearing a square metre." range:"0,"`
	SheetPilingFactor float64 `yaml:"sheet_piling_factor" doc:"Multiplier of Jones's formula for sheet piling." range:"0,"`
	GabionFactor      float64 `yaml:"gabion_factor" doc:"Multiplier of Jones's formula for gabions." range:"0,"`
	GeotextileFactor  float64 `yaml:"geotextile_factor" doc:"Multiplier of Jones's formula for geotextile." range:"0,"`
}

func (j *Jones) check() error {
	p := &j.Pipes
	return errors.Join(
		checkPairs("jones.parallel_installation", j.ParallelInstall),
		checkPairs("jones.pipes.concrete", p.Concrete),
		checkPairs("jones.pipes.low_pressure_grp", p.LowPressureGRP),
		checkPairs("jones.pipes.grp", p.GRP),
		checkPairs("jones.pipes.ductile_iron", p.DuctileIron),
		checkPairs("jones.pipes.grp_rating_m", p.GRPRatingM),
		checkPairs("jones.pipes.iron_rating_m", p.IronRatingM),
		j.Crossflow.check("crossflow"),
		j.Impulse.check("impulse"),
		j.Francis.check("francis"),
		j.Propeller.check("propeller"),
	)
}

func (p *Plant) check(name string) error {
	if len(p.Bands) == 0 {
		return fmt.Errorf("jones.%s.bands is empty; give at least one", name)
	}
	for i := 1; i < len(p.Bands); i++ {
		if p.Bands[i].FromKW <= p.Bands[i-1].FromKW {
			return fmt.Errorf("jones.%s.bands: from_kw of band %d must be above that of the band before", name, i+1)
		}
	}
	return nil
}

func checkPairs(name string, table [][2]float64) error {
	if len(table) == 0 {
		return fmt.Errorf("%s is empty; give at least one pair", name)
	}
	for i, p := range table {
		positive := p[0] > 0 && p[1] > 0
		rises := i == 0 || p[0] > table[i-1][0]
		if !positive || !rises {
			return fmt.Errorf("%s: pair %d must hold two numbers above 0, the first greater than in the pair before", name, i+1)
		}
	}
	return nil
}
