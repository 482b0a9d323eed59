package turbine

import (
	"fmt"
	"math"
)

// Runner is the speed, size and setting of a unit (ESHA 2004, §6.2). What does
// not apply to its kind is NaN.
type Runner struct {
	SpeedRPM      float64 `col:"speed_rpm" doc:"Speed of the turbine, rpm."`
	SpecificSpeed float64 `col:"specific_speed" doc:"Specific speed nQE of IEC 60193."`
	// DiameterM is the pitch circle of a wheel, the outlet of a Francis runner
	// or the tips of a propeller.
	DiameterM float64 `col:"runner_diameter_m" doc:"Diameter of the runner, m."`
	// InletDiameterM and BandDiameterM are D1 and D2 of a Francis runner.
	InletDiameterM float64 `json:"inlet_diameter_m"`
	BandDiameterM  float64 `json:"band_diameter_m"`
	HubDiameterM   float64 `json:"hub_diameter_m"`
	BucketWidthM   float64 `json:"bucket_width_m"`
	JetDiameterM   float64 `json:"jet_diameter_m"`
	// Sigma is Thoma's cavitation coefficient.
	Sigma      float64 `json:"thoma_sigma"`
	SettingM   float64 `col:"setting_m" doc:"Greatest height of a reaction runner above the tailwater that avoids cavitation, m."`
	RunawayRPM float64 `col:"runaway_rpm" doc:"Greatest speed with no load, rpm."`
}

// SpecificSpeed returns nQE at a speed (ESHA 2004, equation 6.5).
func (u Unit) SpecificSpeed(rpm float64) float64 {
	root := math.Sqrt(gravity * u.NetHeadM)
	return rpm / 60 * math.Sqrt(u.FlowM3S) / (root * math.Sqrt(root))
}

// Similar returns the unit, and its speed, that behaves like u at rpm when it is
// scale times the size and under another head (ESHA 2004, equations 6.14, 6.15).
func (u Unit) Similar(rpm, scale, netHeadM float64) (Unit, float64) {
	velocity := math.Sqrt(netHeadM / u.NetHeadM)
	u.NetHeadM, u.FlowM3S = netHeadM, u.FlowM3S*velocity*scale*scale
	return u, rpm * velocity / scale
}

// specificSpeedRange returns the range of ESHA (2004, Table 6.2). That gives
// none for a Turgo wheel, which is taken to reach twice a Pelton wheel's speed,
// nor for a crossflow turbine, which is given the span of the two.
func (u Unit) specificSpeedRange() (least, most float64) {
	jets := math.Sqrt(u.jets())
	switch u.Kind {
	case Pelton:
		return 0.005 * jets, 0.025 * jets
	case Turgo:
		return 0.005 * jets, 0.05 * jets
	case Francis:
		return 0.05, 0.33
	case Kaplan, Propeller:
		return 0.19, 1.55
	}
	return 0.005, 0.2
}

// usualSpecificSpeed returns the fastest runner that is usual at the head (ESHA
// 2004, equations 6.10 to 6.12).
func (u Unit) usualSpecificSpeed() float64 {
	least, usual := u.specificSpeedRange()
	most := usual
	switch u.Kind {
	case Francis:
		usual = 1.924 * math.Pow(u.NetHeadM, -0.512)
	case Kaplan:
		usual = 2.294 * math.Pow(u.NetHeadM, -0.486)
	case Propeller:
		usual = 2.716 / math.Sqrt(u.NetHeadM)
	case Crossflow:
		usual = 0.516 / math.Sqrt(u.NetHeadM) // recalled, after Kpordze and Warnick
	}
	return min(max(usual, least), most)
}

// outletMS is the velocity at the end of a draft tube (ESHA 2004, §6.2.4).
const outletMS = 2

// Runner returns the unit's runner at a speed and an altitude (ESHA 2004,
// equations 6.16 to 6.29, and the tops of the ranges of Table 6.6).
func (u Unit) Runner(rpm, altitudeM float64) Runner {
	nan := math.NaN()
	r := Runner{rpm, u.SpecificSpeed(rpm), nan, nan, nan, nan, nan, nan, nan, nan, 1.9 * rpm}
	nQE, size := r.SpecificSpeed, math.Sqrt(u.NetHeadM)/(rpm/60)
	const outletM = outletMS * outletMS / (2 * gravity)
	switch u.Kind {
	case Francis:
		r.DiameterM = 84.5 / 60 * (0.31 + 2.488*nQE) * size
		r.InletDiameterM = (0.4 + 0.095/nQE) * r.DiameterM
		if r.BandDiameterM = r.InletDiameterM; nQE > 0.164 {
			r.BandDiameterM = r.DiameterM / (0.96 + 0.3781*nQE)
		}
		r.Sigma, r.RunawayRPM = 1.2715*math.Pow(nQE, 1.41)+outletM/u.NetHeadM, 2.2*rpm
	case Kaplan, Propeller:
		r.DiameterM = 84.5 / 60 * (0.79 + 1.602*nQE) * size
		r.HubDiameterM = (0.25 + 0.0951/nQE) * r.DiameterM
		r.Sigma, r.RunawayRPM = 1.5241*math.Pow(nQE, 1.46)+outletM/u.NetHeadM, 2.6*rpm
		if u.Kind == Kaplan {
			r.RunawayRPM = 3.2 * rpm
		}
	default:
		// The rim of every impulse runner moves at just under half the jet's speed.
		r.DiameterM = 0.68 * size
		jet := u.FlowM3S / u.jets() / math.Sqrt(u.NetHeadM)
		if u.Kind != Crossflow {
			r.JetDiameterM = 1.178 * math.Sqrt(jet/math.Sqrt(gravity))
		}
		if u.Kind == Pelton {
			r.BucketWidthM = 1.68 * math.Sqrt(jet)
		}
		return r
	}
	// The standard atmosphere, less the vapour pressure of cold water.
	pascals := 101325*math.Pow(1-2.25577e-5*altitudeM, 5.25588) - 880
	r.SettingM = pascals/(1e3*gravity) + outletM - r.Sigma*u.NetHeadM
	return r
}

// Drivetrain are the settings by which a speed and a generator are chosen.
type Drivetrain struct {
	FrequencyHz       float64 `yaml:"frequency_hz" doc:"Frequency of the grid: 50 or 60 Hz." range:"50,60"`
	DirectAboveRPM    float64 `yaml:"direct_above_rpm" doc:"Least speed at which a turbine drives its generator without a speed increaser, rpm." range:"0,1500"`
	LeastSettingM     float64 `yaml:"least_setting_m" doc:"Lowest that a runner may be set above the tailwater before a slower one is taken, m." range:"-20,8"`
	SynchronousFromKW float64 `yaml:"synchronous_from_kw" doc:"Capacity of a unit from which it has a synchronous generator even on a strong grid, kW." range:"0,"`
	GeneratorMargin   float64 `yaml:"generator_margin" doc:"Rating of the generator in kVA for each kW of the unit's capacity." range:"1,2"`
}

// Validate refuses a frequency that no grid has.
func (d Drivetrain) Validate() error {
	if d.FrequencyHz != 50 && d.FrequencyHz != 60 {
		return fmt.Errorf("frequency_hz: %g is not 50 or 60", d.FrequencyHz)
	}
	return nil
}

// Station is where a unit works.
type Station struct {
	AltitudeM float64
	// UnitKW is the electrical capacity of the unit.
	UnitKW float64
	// Isolated says that no strong grid can excite the generator.
	Isolated bool
	// SpeedRPM fixes the turbine's speed; 0 leaves it free.
	SpeedRPM float64
}

// Set is a runner with its drive and generator.
type Set struct {
	Runner
	DriveRatio   float64 `col:"drive_ratio" doc:"Speed of the generator over that of the turbine; 1 where they are coupled directly."`
	GeneratorRPM float64 `json:"generator_rpm"`
	Generator    string  `col:"generator" doc:"induction or synchronous."`
	GeneratorKVA float64 `json:"generator_kva"`
	Warning      string
}

// The generators of ESHA (2004, Table 6.5) that small plants use, by pairs of
// poles. Behind a speed increaser, one of six poles is usual (§6.3).
const fewestPairs, gearedPairs, mostPairs = 2, 3, 14

// Choose returns the fastest set, and so the smallest, that is usual for the
// unit's head and needs no deeper setting than is allowed.
func (d *Drivetrain) Choose(u Unit, at Station) Set {
	least, most := u.specificSpeedRange()
	perRPM := u.SpecificSpeed(1)
	fastest, slowest := u.usualSpecificSpeed()/perRPM, least/perRPM
	// A bucket wider than this share of the wheel spoils the jet (§6.2.3).
	suits := func(r *Runner) bool { return !(r.SettingM < d.LeastSettingM || r.DiameterM < 2.7*r.BucketWidthM) }

	s := Set{DriveRatio: 1, Generator: "induction", GeneratorKVA: at.UnitKW * d.GeneratorMargin}
	if at.Isolated || at.UnitKW >= d.SynchronousFromKW {
		s.Generator = "synchronous"
	}
	if at.SpeedRPM > 0 {
		s.Runner, s.GeneratorRPM = u.Runner(at.SpeedRPM, at.AltitudeM), at.SpeedRPM
		if pairs := 60 * d.FrequencyHz / at.SpeedRPM; math.Abs(pairs/math.Round(pairs)-1) > 0.005 {
			s.GeneratorRPM = 60 * d.FrequencyHz / gearedPairs
			s.DriveRatio = s.GeneratorRPM / at.SpeedRPM
		}
		s.check(u, least, most)
		return s
	}
	for pairs := max(fewestPairs, math.Ceil(60*d.FrequencyHz/fastest)); pairs <= mostPairs; pairs++ {
		rpm := 60 * d.FrequencyHz / pairs
		if rpm < d.DirectAboveRPM {
			break
		}
		s.Runner, s.GeneratorRPM = u.Runner(rpm, at.AltitudeM), rpm
		if suits(&s.Runner) || 60*d.FrequencyHz/(pairs+1) < slowest {
			s.check(u, least, most)
			return s
		}
		fastest = rpm
	}
	s.GeneratorRPM = 60 * d.FrequencyHz / gearedPairs
	for rpm := min(fastest, s.GeneratorRPM); ; rpm *= 0.95 {
		if s.Runner = u.Runner(rpm, at.AltitudeM); suits(&s.Runner) || 0.95*rpm < slowest {
			break
		}
	}
	s.DriveRatio = s.GeneratorRPM / s.SpeedRPM
	s.check(u, least, most)
	return s
}

func (s *Set) check(u Unit, least, most float64) {
	if s.SpecificSpeed < least*(1-1e-9) || s.SpecificSpeed > most*(1+1e-9) {
		s.Warning = fmt.Sprintf("a specific speed of %.3g is outside the %s range of %.3g to %.3g", s.SpecificSpeed, u.Kind, least, most)
	}
}
