package waterway

import (
	"fmt"
	"math"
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
const waterModulusGPa = 2.0

// Penstock designs a pipe by Ramos (2000, equations 5.1, 5.37, 5.41, 7.6a, 7.7,
// 7.9 and 7.10).
func (r *Rules) Penstock(p Pipe) Penstock {
	v, netM := p.FlowM3S/p.areaM2(), p.GrossHeadM-p.LossM
	d := Penstock{
		VelocityMS: v, ClosureS: r.ClosureS,
		SubmergenceM:      r.SubmergenceFactor * v * math.Sqrt(p.DiameterM/gravity),
		EconomicDiameterM: r.EconomicDiameterFactor * math.Exp(0.43*math.Log(p.FlowM3S)-0.24*math.Log(netM)),
		StartingS:         p.LengthM * v / (gravity * netM),
		TankDiameterM:     math.NaN(), TankRiseM: math.NaN(), TankPeriodS: math.NaN(),
	}
	if p.Deflector {
		d.ClosureS = r.DeflectorClosureS
	}
	var m *Material
	stands := false
	for i := 0; i < len(r.Materials) && !stands; i++ {
		m = &r.Materials[i]
		if made := p.DiameterM >= m.MinDiameterM && p.DiameterM <= m.MaxDiameterM; made && p.GrossHeadM < m.RatingM || i == len(r.Materials)-1 {
			d.buildOf(m, &p)
			stands = made && p.GrossHeadM+d.SurgeM <= m.RatingM
		}
	}
	if !stands {
		d.Warning = fmt.Sprintf("a pipe of %.2f m under %.0f m is outside the range of %s, %g to %g m of bore and %g m of water",
			p.DiameterM, p.GrossHeadM+d.SurgeM, m.Name, m.MinDiameterM, m.MaxDiameterM, m.RatingM)
	}
	d.NeedsTank = d.SurgeM > r.allowedSurge(p.GrossHeadM)*p.GrossHeadM || !p.Deflector && d.StartingS > r.MaxStartingS
	if d.NeedsTank {
		d.addTank(&p, r.ThomaFactor)
	}
	return d
}

// buildOf settles the wall, the wave speed and the surge, which depend on one
// another.
func (d *Penstock) buildOf(m *Material, p *Pipe) {
	michaudM := 2 * p.LengthM * d.VelocityMS / (gravity * d.ClosureS)
	d.Material, d.SurgeM = m.Name, 0
	for before := -1.0; d.SurgeM-before > 1e-6; {
		before = d.SurgeM
		hoop := gravity * (p.GrossHeadM + d.SurgeM) / (2e3 * m.StressMPa)
		d.WallMM = 1e3*p.DiameterM*max(hoop, m.LeastWall) + m.CorrosionMM
		d.WaveSpeedMS = 1425 / math.Sqrt(1+waterModulusGPa*1e3*p.DiameterM/(m.ModulusGPa*d.WallMM))
		d.JoukowskyM = d.WaveSpeedMS * d.VelocityMS / gravity
		d.SurgeM = min(d.JoukowskyM, michaudM)
	}
}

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
	pipeM2, velocityM := p.areaM2(), d.VelocityMS*d.VelocityMS/(2*gravity)
	// Even a pipe with no friction loses its velocity head in the tank.
	thomaM2 := p.LengthM * pipeM2 * velocityM / ((p.GrossHeadM - p.LossM) * max(p.LossM, velocityM))
	tankM2 := max(thomaFactor*thomaM2, pipeM2)
	swingM := d.VelocityMS * math.Sqrt(p.LengthM*pipeM2/(gravity*tankM2))
	d.TankDiameterM = math.Sqrt(4 * tankM2 / math.Pi)
	d.TankPeriodS = 2 * math.Pi * math.Sqrt(p.LengthM*tankM2/(gravity*pipeM2))
	// Jaeger's series holds up to a loss of 0.7 of the swing; a greater loss is
	// given no more credit.
	damping := min(p.LossM/swingM, 0.7)
	d.TankRiseM = swingM * (1 - 2*damping/3 + damping*damping/9)
}
