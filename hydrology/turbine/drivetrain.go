package turbine

import (
	"fmt"
	"math"
)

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
const (
	minPolePairs    = 2
	gearedPolePairs = 3
	maxPolePairs    = 14
)

const (
	// minWheelPerBucket is the least diameter of a Pelton wheel over the width of
	// its buckets (ESHA 2004, §6.2.3).
	minWheelPerBucket = 2.7
	// synchronousTolerance is the share by which a given speed may miss a
	// synchronous one and still be coupled directly. It is assumed.
	synchronousTolerance = 0.005
	// gearedStep is the ratio of each speed tried behind a speed increaser to the last.
	gearedStep = 0.95
)

// Choose returns the fastest set, and so the smallest, that is usual for the
// unit's head and needs no deeper setting than is allowed.
func (d *Drivetrain) Choose(u Unit, at Station) Set {
	s := Set{DriveRatio: 1, Generator: "induction", GeneratorKVA: at.UnitKW * d.GeneratorMargin}
	if at.Isolated || at.UnitKW >= d.SynchronousFromKW {
		s.Generator = "synchronous"
	}
	if at.SpeedRPM > 0 {
		d.useSpeed(&s, u, at)
	} else {
		d.chooseSpeed(&s, u, at)
	}
	least, most := u.specificSpeedRange()
	if s.SpecificSpeed < least*(1-1e-9) || s.SpecificSpeed > most*(1+1e-9) {
		s.Warning = fmt.Sprintf("a specific speed of %.3g is outside the %s range of %.3g to %.3g", s.SpecificSpeed, u.Kind, least, most)
	}
	return s
}

func (d *Drivetrain) synchronousRPM(polePairs float64) float64 {
	return 60 * d.FrequencyHz / polePairs
}

// useSpeed fills in the set at the station's own speed, with a speed increaser
// unless that speed is synchronous.
func (d *Drivetrain) useSpeed(s *Set, u Unit, at Station) {
	s.Runner = u.Runner(at.SpeedRPM, at.AltitudeM)
	s.GeneratorRPM = at.SpeedRPM
	polePairs := d.synchronousRPM(1) / at.SpeedRPM
	if math.Abs(polePairs/math.Round(polePairs)-1) > synchronousTolerance {
		s.GeneratorRPM = d.synchronousRPM(gearedPolePairs)
		s.DriveRatio = s.GeneratorRPM / at.SpeedRPM
	}
}

// chooseSpeed fills in the set at the fastest speed that suits. It tries the
// synchronous speeds first, and then any speed behind a speed increaser.
func (d *Drivetrain) chooseSpeed(s *Set, u Unit, at Station) {
	least, _ := u.specificSpeedRange()
	perRPM := u.SpecificSpeed(1)
	fastestRPM := u.usualSpecificSpeed() / perRPM
	slowestRPM := least / perRPM

	firstPairs := max(minPolePairs, math.Ceil(d.synchronousRPM(1)/fastestRPM))
	for pairs := firstPairs; pairs <= maxPolePairs; pairs++ {
		rpm := d.synchronousRPM(pairs)
		if rpm < d.DirectAboveRPM {
			break
		}
		s.Runner = u.Runner(rpm, at.AltitudeM)
		s.GeneratorRPM = rpm
		if d.suits(&s.Runner) || d.synchronousRPM(pairs+1) < slowestRPM {
			return
		}
		fastestRPM = rpm
	}

	s.GeneratorRPM = d.synchronousRPM(gearedPolePairs)
	for rpm := min(fastestRPM, s.GeneratorRPM); ; rpm *= gearedStep {
		s.Runner = u.Runner(rpm, at.AltitudeM)
		if d.suits(&s.Runner) || gearedStep*rpm < slowestRPM {
			break
		}
	}
	s.DriveRatio = s.GeneratorRPM / s.SpeedRPM
}

// suits reports whether a runner can be built. A measure that its kind lacks is
// NaN, and so fails neither test.
func (d *Drivetrain) suits(r *Runner) bool {
	tooDeep := r.SettingM < d.LeastSettingM
	bucketsTooWide := r.DiameterM < minWheelPerBucket*r.BucketWidthM
	return !tooDeep && !bucketsTooWide
}
