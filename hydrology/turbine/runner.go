package turbine

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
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
	root := math.Sqrt(physics.Gravity * u.NetHeadM)
	return rpm / 60 * math.Sqrt(u.FlowM3S) / (root * math.Sqrt(root))
}

// Similar returns the unit, and its speed, that behaves like u at rpm when it is
// scale times the size and under another head (ESHA 2004, equations 6.14, 6.15).
func (u Unit) Similar(rpm, scale, netHeadM float64) (Unit, float64) {
	velocityRatio := math.Sqrt(netHeadM / u.NetHeadM)
	u.NetHeadM = netHeadM
	u.FlowM3S = u.FlowM3S * velocityRatio * scale * scale
	return u, rpm * velocityRatio / scale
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
	least, most := u.specificSpeedRange()
	usual := most
	switch u.Kind {
	case Francis:
		usual = 1.924 * math.Pow(u.NetHeadM, -0.512) // equation 6.10
	case Kaplan:
		usual = 2.294 * math.Pow(u.NetHeadM, -0.486) // equation 6.11
	case Propeller:
		usual = 2.716 / math.Sqrt(u.NetHeadM) // equation 6.12
	case Crossflow:
		usual = 0.516 / math.Sqrt(u.NetHeadM) // recalled, after Kpordze and Warnick
	}
	return min(max(usual, least), most)
}

// outletMS is the velocity at the end of a draft tube (ESHA 2004, §6.2.4).
const outletMS = 2

// Runaway speed over rated speed: the tops of the ranges of ESHA (2004, Table
// 6.6). A crossflow turbine, which is not listed, is assumed to be like a Pelton
// wheel.
const (
	impulseRunaway   = 1.9
	francisRunaway   = 2.2
	propellerRunaway = 2.6
	kaplanRunaway    = 3.2
)

// Runner returns the unit's runner at a speed and an altitude (ESHA 2004,
// equations 6.16 to 6.29, and the tops of the ranges of Table 6.6).
func (u Unit) Runner(rpm, altitudeM float64) Runner {
	nan := math.NaN()
	nQE := u.SpecificSpeed(rpm)
	r := Runner{
		SpeedRPM:       rpm,
		SpecificSpeed:  nQE,
		DiameterM:      nan,
		InletDiameterM: nan,
		BandDiameterM:  nan,
		HubDiameterM:   nan,
		BucketWidthM:   nan,
		JetDiameterM:   nan,
		Sigma:          nan,
		SettingM:       nan,
		RunawayRPM:     nan,
	}
	size := math.Sqrt(u.NetHeadM) / (rpm / 60) // Every diameter is in proportion to this.
	const outletHeadM = outletMS * outletMS / (2 * physics.Gravity)
	switch u.Kind {
	case Francis:
		r.DiameterM = 84.5 / 60 * (0.31 + 2.488*nQE) * size // equation 6.20
		r.InletDiameterM = (0.4 + 0.095/nQE) * r.DiameterM  // equation 6.21
		r.BandDiameterM = r.InletDiameterM
		if nQE > 0.164 {
			r.BandDiameterM = r.DiameterM / (0.96 + 0.3781*nQE) // equation 6.22
		}
		r.Sigma = 1.2715*math.Pow(nQE, 1.41) + outletHeadM/u.NetHeadM // equation 6.28
		r.RunawayRPM = francisRunaway * rpm
	case Kaplan, Propeller:
		r.DiameterM = 84.5 / 60 * (0.79 + 1.602*nQE) * size           // equation 6.23
		r.HubDiameterM = (0.25 + 0.0951/nQE) * r.DiameterM            // equation 6.24
		r.Sigma = 1.5241*math.Pow(nQE, 1.46) + outletHeadM/u.NetHeadM // equation 6.29
		r.RunawayRPM = propellerRunaway * rpm
		if u.Kind == Kaplan {
			r.RunawayRPM = kaplanRunaway * rpm
		}
	default:
		// The rim of every impulse runner moves at just under half the jet's speed.
		r.DiameterM = 0.68 * size // equation 6.16
		jet := u.FlowM3S / u.jets() / math.Sqrt(u.NetHeadM)
		if u.Kind == Pelton {
			r.BucketWidthM = 1.68 * math.Sqrt(jet) // equation 6.17
		}
		if u.Kind != Crossflow {
			r.JetDiameterM = 1.178 * math.Sqrt(jet/math.Sqrt(physics.Gravity)) // equation 6.18
		}
		r.RunawayRPM = impulseRunaway * rpm
		return r
	}
	const vapourPa = 880 // of cold water
	pressureHeadM := (atmospherePa(altitudeM) - vapourPa) / (1e3 * physics.Gravity)
	r.SettingM = pressureHeadM + outletHeadM - r.Sigma*u.NetHeadM // equation 6.27
	return r
}

// atmospherePa returns the pressure of the International Standard Atmosphere.
func atmospherePa(altitudeM float64) float64 {
	return 101325 * math.Pow(1-2.25577e-5*altitudeM, 5.25588)
}
