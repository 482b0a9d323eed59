package waterway

import (
	"errors"
	"fmt"
)

// Rules are the settings by which waterways are sized.
type Rules struct {
	SubmergenceFactor float64 `yaml:"submergence_factor" doc:"Gordon's coefficient: 1.7 for a symmetric approach to the pipe, 2.3 for any other." range:"1,3"`
	Screen            Screen  `yaml:"screen" doc:"The trash screen."`
	Basin             Basin   `yaml:"basin" doc:"The settling basin."`
	Leat              Leat    `yaml:"leat" doc:"The open channel."`

	EconomicDiameterFactor float64      `yaml:"economic_diameter_factor" doc:"Product of the coefficients for energy price and material in Ramos's economic diameter." range:"0.5,2"`
	Materials              []Material   `yaml:"materials" doc:"Pipe materials; the first that stands the pressure in the bore is taken, or else the last."`
	ClosureS               float64      `yaml:"closure_s" doc:"Time in which a turbine's gates stop the flow, s." range:"0,600"`
	DeflectorClosureS      float64      `yaml:"deflector_closure_s" doc:"The same for a Pelton or Turgo wheel, whose deflector sheds the load at once, s." range:"0,600"`
	MaxStartingS           float64      `yaml:"max_starting_s" doc:"Water starting time above which a turbine with no deflector needs a surge tank, s." range:"(0,"`
	AllowedSurge           [][2]float64 `yaml:"allowed_surge" doc:"Pairs of a gross head in m and the share of it that a surge may add, up to that head; the last holds above."`
	ThomaFactor            float64      `yaml:"thoma_factor" doc:"Area of a surge tank as a multiple of Thoma's least." range:"1,5"`
}

// Screen describes a trash screen (Jones 1988, §3.2.3).
type Screen struct {
	ApproachMS  float64 `yaml:"approach_ms" doc:"Velocity of the water that approaches the screen, m/s." range:"0.05,2"`
	BarMM       float64 `yaml:"bar_mm" doc:"Thickness of a bar, mm." range:"(0,"`
	GapMM       float64 `yaml:"gap_mm" doc:"Gap between bars, mm." range:"(0,"`
	AngleDeg    float64 `yaml:"angle_deg" doc:"Angle of the bars to the horizontal, degrees." range:"10,90"`
	Coefficient float64 `yaml:"coefficient" doc:"Kirschmer's coefficient for the shape of a bar." range:"(0,5"`
}

// Basin describes a settling basin (Jones 1988, §3.2.4; Ramos 2000, §5.2.3).
type Basin struct {
	SettlingMPerMin float64 `yaml:"settling_m_per_min" doc:"Speed at which the finest grain to be caught sinks, m a minute." range:"(0,"`
	GrainMM         float64 `yaml:"grain_mm" doc:"Size of that grain in mm; above 0, it sets the speed in place of settling_m_per_min." range:"0,5"`
	ThroughMS       float64 `yaml:"through_ms" doc:"Velocity along the basin, m/s." range:"0.05,1"`
	WidthPerDepth   float64 `yaml:"width_per_depth" doc:"Width of the basin over its depth." range:"0.2,10"`
}

// Leat describes an open channel of each lining (Jones 1988, §3.3).
type Leat struct {
	Unlined    Lining `yaml:"unlined" doc:"Bare earth."`
	Geotextile Lining `yaml:"geotextile" doc:"Geotextile lining."`
	Concrete   Lining `yaml:"concrete" doc:"Reinforced concrete."`
}

// Lining is the surface of a channel.
type Lining struct {
	VelocityMS float64 `yaml:"velocity_ms" doc:"Velocity at design flow, m/s." range:"0.1,4"`
	Manning    float64 `yaml:"manning" doc:"Manning's roughness, n." range:"0.008,0.15"`
	SideDeg    float64 `yaml:"side_deg" doc:"Angle of the sides to the horizontal, degrees; 90 is a rectangle." range:"15,90"`
}

// Material is what a pipe can be made of.
type Material struct {
	Name         string  `yaml:"name" doc:"Name in the output."`
	MinDiameterM float64 `yaml:"min_diameter_m" doc:"Least bore made, m." range:"0,"`
	MaxDiameterM float64 `yaml:"max_diameter_m" doc:"Greatest bore made, m." range:"(0,"`
	RatingM      float64 `yaml:"rating_m" doc:"Greatest pressure, with surge, in m of water." range:"(0,"`
	StressMPa    float64 `yaml:"stress_mpa" doc:"Hoop stress allowed, MPa." range:"(0,"`
	ModulusGPa   float64 `yaml:"modulus_gpa" doc:"Young's modulus, GPa." range:"(0,"`
	LeastWall    float64 `yaml:"least_wall" doc:"Least wall as a share of the bore, against collapse under vacuum." range:"0,0.2"`
	CorrosionMM  float64 `yaml:"corrosion_mm" doc:"Wall added for corrosion, mm." range:"0,"`
}

// Validate checks the rules that span several settings.
func (r Rules) Validate() error {
	if len(r.Materials) == 0 {
		return errors.New("materials: give at least one")
	}
	for i, m := range r.Materials {
		if m.Name == "" || !(m.StressMPa > 0 && m.ModulusGPa > 0) {
			return fmt.Errorf("materials: entry %d needs a name, stress_mpa and modulus_gpa", i+1)
		}
	}
	if len(r.AllowedSurge) == 0 {
		return errors.New("allowed_surge: give at least one pair")
	}
	for i, p := range r.AllowedSurge {
		outOfOrder := i > 0 && p[0] <= r.AllowedSurge[i-1][0]
		if !(p[1] > 0) || outOfOrder {
			return fmt.Errorf("allowed_surge: pair %d needs a share above 0 and a greater head than the pair before", i+1)
		}
	}
	return nil
}
