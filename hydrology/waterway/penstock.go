package waterway

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

// Pipe is one pressure pipe at its design flow.
type Pipe struct {
	LengthM, DiameterM float64
	FlowM3S            float64
	// GrossHeadM is the static head at its foot, and LossM what it loses of that.
	GrossHeadM, LossM float64
	// Deflector says that the turbine can shed its load without stopping the flow.
	Deflector bool
}

func (p *Pipe) areaM2() float64 { return Bore{DiameterM: p.DiameterM}.AreaM2() }

// Penstock is the structural design of a [Pipe].
type Penstock struct {
	SubmergenceM      float64 `col:"submergence_m" doc:"Least depth of water over the top of the pipe's inlet, m."`
	VelocityMS        float64 `json:"pipe_velocity_ms"`
	EconomicDiameterM float64 `col:"economic_diameter_m" doc:"Bore by Ramos's empirical rule, as a check on pipe_diameter_m."`
	Material          string  `col:"pipe_material" doc:"Material that stands the pressure, with surge, at the foot of the pipe."`
	WallMM            float64 `col:"pipe_wall_mm" doc:"Wall of the pipe at its foot, mm."`
	WaveSpeedMS       float64 `json:"wave_speed_ms"`
	ClosureS          float64 `json:"closure_s"`
	JoukowskyM        float64 `col:"joukowsky_surge_m" doc:"Rise in head if the flow stopped at once, m."`
	SurgeM            float64 `col:"surge_m" doc:"Rise in head on a normal closure, by Michaud, or by Joukowsky if that is less, m."`
	StartingS         float64 `col:"water_starting_s" doc:"Water starting time, s."`
	NeedsTank         bool    `col:"needs_surge_tank" doc:"Whether the surge or the starting time calls for a surge tank or other relief, which is not costed."`
	// The tank is a plain shaft at the foot of the pipe. Its figures are NaN
	// where none is needed.
	TankDiameterM float64 `col:"surge_tank_diameter_m" doc:"Diameter of a simple surge tank at the foot of the pipe, m."`
	TankRiseM     float64 `json:"surge_tank_rise_m"`
	TankPeriodS   float64 `json:"surge_tank_period_s"`
	Warning       string
}

// waterModulusGPa is the bulk modulus of water (Ramos 2000, §7.3.2).
const (
	// waterModulusGPa is the bulk modulus of water (Ramos 2000, §7.3.2).
	waterModulusGPa = 2.0
	// soundInWaterMS is the wave speed in a rigid pipe (equation 7.6a).
	soundInWaterMS = 1425
	// maxJaegerLoss is the greatest loss, as a share of the tank's swing, for which
	// Jaeger's series holds.
	maxJaegerLoss = 0.7
)

// Penstock designs a pipe by Ramos (2000, equations 5.1, 5.37, 5.41, 7.6a, 7.7,
// 7.9 and 7.10).
func (r *Rules) Penstock(p Pipe) Penstock {
	velocityMS := p.FlowM3S / p.areaM2()
	netHeadM := p.GrossHeadM - p.LossM
	d := Penstock{
		VelocityMS:    velocityMS,
		ClosureS:      r.ClosureS,
		TankDiameterM: math.NaN(),
		TankRiseM:     math.NaN(),
		TankPeriodS:   math.NaN(),
	}
	d.SubmergenceM = r.SubmergenceFactor * velocityMS * math.Sqrt(p.DiameterM/physics.Gravity) // equation 5.1
	d.StartingS = p.LengthM * velocityMS / (physics.Gravity * netHeadM)                        // equation 7.10
	// Equation 5.37.
	d.EconomicDiameterM = r.EconomicDiameterFactor * math.Exp(0.43*math.Log(p.FlowM3S)-0.24*math.Log(netHeadM))
	if p.Deflector {
		d.ClosureS = r.DeflectorClosureS
	}
	d.chooseMaterial(r.Materials, &p)

	surgeTooHigh := d.SurgeM > r.allowedSurge(p.GrossHeadM)*p.GrossHeadM
	startsTooSlowly := !p.Deflector && d.StartingS > r.MaxStartingS
	d.NeedsTank = surgeTooHigh || startsTooSlowly
	if d.NeedsTank {
		d.addTank(&p, r.ThomaFactor)
	}
	return d
}

// chooseMaterial takes the first material that is made in the bore and stands
// the head with its surge. Failing that, it takes the last, with a warning.
func (d *Penstock) chooseMaterial(materials []Material, p *Pipe) {
	for i := range materials {
		m := &materials[i]
		madeInBore := p.DiameterM >= m.MinDiameterM && p.DiameterM <= m.MaxDiameterM
		if madeInBore && p.GrossHeadM < m.RatingM {
			d.sizeWall(m, p)
			if p.GrossHeadM+d.SurgeM <= m.RatingM {
				return
			}
		}
	}
	last := &materials[len(materials)-1]
	d.sizeWall(last, p)
	d.Warning = fmt.Sprintf("a pipe of %.2f m under %.0f m is outside the range of %s, %g to %g m of bore and %g m of water",
		p.DiameterM, p.GrossHeadM+d.SurgeM, last.Name, last.MinDiameterM, last.MaxDiameterM, last.RatingM)
}

// sizeWall iterates on the wall, the wave speed and the surge, which depend on
// one another.
func (d *Penstock) sizeWall(m *Material, p *Pipe) {
	const toleranceM = 1e-6
	michaudM := 2 * p.LengthM * d.VelocityMS / (physics.Gravity * d.ClosureS) // equation 7.9
	d.Material = m.Name
	d.SurgeM = 0
	for lastSurgeM := -1.0; d.SurgeM-lastSurgeM > toleranceM; {
		lastSurgeM = d.SurgeM
		// The wall that the hoop stress needs, as a share of the bore.
		hoopWall := physics.Gravity * (p.GrossHeadM + d.SurgeM) / (2e3 * m.StressMPa)
		d.WallMM = 1e3*p.DiameterM*max(hoopWall, m.LeastWall) + m.CorrosionMM
		elasticity := waterModulusGPa * 1e3 * p.DiameterM / (m.ModulusGPa * d.WallMM)
		d.WaveSpeedMS = soundInWaterMS / math.Sqrt(1+elasticity)      // equation 7.6a
		d.JoukowskyM = d.WaveSpeedMS * d.VelocityMS / physics.Gravity // equation 7.7
		d.SurgeM = min(d.JoukowskyM, michaudM)
	}
}

// allowedSurge returns the share of a gross head that a surge may add.
func (r *Rules) allowedSurge(headM float64) float64 {
	for _, p := range r.AllowedSurge {
		if headM <= p[0] {
			return p[1]
		}
	}
	return r.AllowedSurge[len(r.AllowedSurge)-1][1]
}

// addTank follows Ramos (2000, equations 7.49 to 7.52).
func (d *Penstock) addTank(p *Pipe, thomaFactor float64) {
	pipeM2 := p.areaM2()
	velocityHeadM := d.VelocityMS * d.VelocityMS / (2 * physics.Gravity)
	// Even a pipe with no friction loses its velocity head in the tank.
	thomaM2 := p.LengthM * pipeM2 * velocityHeadM / ((p.GrossHeadM - p.LossM) * max(p.LossM, velocityHeadM)) // equation 7.52
	tankM2 := max(thomaFactor*thomaM2, pipeM2)
	swingM := d.VelocityMS * math.Sqrt(p.LengthM*pipeM2/(physics.Gravity*tankM2)) // equation 7.49
	d.TankDiameterM = math.Sqrt(4 * tankM2 / math.Pi)
	d.TankPeriodS = 2 * math.Pi * math.Sqrt(p.LengthM*tankM2/(physics.Gravity*pipeM2)) // equation 7.50
	damping := min(p.LossM/swingM, maxJaegerLoss)
	d.TankRiseM = swingM * (1 - 2*damping/3 + damping*damping/9) // equation 7.51
}
