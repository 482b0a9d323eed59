package waterway

import (
	"errors"
	"fmt"
	"math"
)

// Closure is the shutting of a valve at the foot of a pipe that leads from a
// reservoir. The valve's opening falls in a straight line with time.
type Closure struct {
	Pipe
	WaveSpeedMS float64
	// ClosureS is the time that the valve takes; 0 is at once.
	ClosureS float64
	// TankDiameterM, if above 0, puts a simple surge tank one reach above the valve.
	TankDiameterM float64
}

// Transient is what follows a [Closure]. Heads are in m above the valve.
type Transient struct {
	// TimeS, HeadM and TankM are a few hundred samples of the head at the valve
	// and, if there is a tank, of its level.
	TimeS, HeadM, TankM []float64
	// MaxHeadM and MinHeadM are the extremes at the valve over every step.
	MaxHeadM, MinHeadM float64
	// TankPeriodS is the time between the first two falls of the tank's level
	// through that of the reservoir; NaN where there are not two.
	TankPeriodS float64
	// Envelope is the greatest head at equal steps from reservoir to valve.
	Envelope []float64
	Warning  string
}

const (
	mostReaches = 50
	mostSteps   = 4e6
	samples     = 600
)

// Simulate solves the closure by the method of characteristics (Ramos 2000,
// equations 7.25 to 7.29), for a few periods after the valve has shut.
func (c Closure) Simulate() (Transient, error) {
	if !(c.LengthM > 0 && c.DiameterM > 0 && c.FlowM3S > 0 && c.WaveSpeedMS > 0 && c.LossM >= 0 && c.LossM < c.GrossHeadM && c.ClosureS >= 0) {
		return Transient{}, errors.New("a closure needs a length, bore, flow and wave speed above 0, and a loss below the gross head")
	}
	areaM2, tankM2 := c.areaM2(), Bore{DiameterM: c.TankDiameterM}.AreaM2()
	crossingS := c.LengthM / c.WaveSpeedMS
	durationS := c.ClosureS + max(16*crossingS, c.ClosureS/2, 5*math.Pi*math.Sqrt(c.LengthM*tankM2/(gravity*areaM2)))
	// A short pipe needs few reaches, and would take very many steps with more.
	n := int(min(max(5e4*crossingS/durationS, 4), mostReaches))
	stepS := crossingS / float64(n)
	if !(durationS/stepS <= mostSteps) {
		return Transient{}, fmt.Errorf("a wave crosses the pipe in %.2g s, too fast to follow for %.0f s; the water moves as a rigid column", crossingS, durationS)
	}
	steps := int(durationS / stepS)
	b, r := c.WaveSpeedMS/(gravity*areaM2), c.LossM/float64(n)/(c.FlowM3S*c.FlowM3S)

	// The flows into and out of a node differ only at the tank.
	head, in, out := make([]float64, n+1), make([]float64, n+1), make([]float64, n+1)
	for i := range head {
		head[i], in[i], out[i] = c.GrossHeadM-c.LossM*float64(i)/float64(n), c.FlowM3S, c.FlowM3S
	}
	netM := head[n]
	t := Transient{MaxHeadM: netM, MinHeadM: netM, Envelope: append([]float64(nil), head...)}
	plus, minus := make([]float64, n+1), make([]float64, n+1)
	for step := 0; step <= steps; step++ {
		if step%(steps/samples+1) == 0 {
			t.TimeS, t.HeadM = append(t.TimeS, float64(step)*stepS), append(t.HeadM, head[n])
			if tankM2 > 0 {
				t.TankM = append(t.TankM, head[n-1])
			}
		}
		for i := range n {
			plus[i+1] = head[i] + out[i]*(b-r*math.Abs(out[i]))
			minus[i] = head[i+1] - in[i+1]*(b-r*math.Abs(in[i+1]))
		}
		out[0] = (c.GrossHeadM - minus[0]) / b
		for i := 1; i < n; i++ {
			if k := stepS / (2 * tankM2); i == n-1 && tankM2 > 0 {
				head[i] = (head[i] + k*(in[i]-out[i]+(plus[i]+minus[i])/b)) / (1 + 2*k/b)
			} else {
				head[i] = (plus[i] + minus[i]) / 2
			}
			in[i], out[i] = (plus[i]-head[i])/b, (head[i]-minus[i])/b
			t.Envelope[i] = max(t.Envelope[i], head[i])
		}
		in[n] = 0
		if opening := 1 - float64(step+1)*stepS/c.ClosureS; opening > 0 && plus[n] > 0 {
			k := opening * opening * c.FlowM3S * c.FlowM3S / (2 * netM)
			in[n] = math.Sqrt(b*k*b*k+2*k*plus[n]) - b*k
		}
		head[n] = plus[n] - b*in[n]
		t.MaxHeadM, t.MinHeadM = max(t.MaxHeadM, head[n]), min(t.MinHeadM, head[n])
	}
	t.Envelope[n], t.TankPeriodS = t.MaxHeadM, period(t.TimeS, t.TankM, c.GrossHeadM)
	if t.MinHeadM < -10 {
		t.Warning = "the head at the valve falls below -10 m, where the water column parts; the simulation holds only above that"
	}
	return t, nil
}

// period returns the time between the first two falls of a series through a
// level. Each must follow a clear rise, so that ripples are not counted.
func period(timeS, series []float64, level float64) float64 {
	firstS, highest, risen := math.NaN(), 0.0, false
	for i := 1; i < len(series); i++ {
		a, b := series[i-1]-level, series[i]-level
		highest = max(highest, a)
		if risen = risen || a > max(highest/20, 1e-9); !risen || a <= 0 || b > 0 {
			continue
		}
		atS := timeS[i-1] + (timeS[i]-timeS[i-1])*a/(a-b)
		if !math.IsNaN(firstS) {
			return atS - firstS
		}
		firstS, risen = atS, false
	}
	return math.NaN()
}
