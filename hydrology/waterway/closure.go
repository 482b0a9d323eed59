package waterway

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/physics"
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

// Limits on the work of a simulation.
const (
	minReaches = 4
	maxReaches = 50
	usualSteps = 5e4
	maxSteps   = 4e6
	samples    = 600
)

// separationHeadM is the head, about a full vacuum, at which the water column parts.
const separationHeadM = -10

// Simulate solves the closure by the method of characteristics (Ramos 2000,
// equations 7.25 to 7.29), for a few periods after the valve has shut.
func (c Closure) Simulate() (Transient, error) {
	hasPipe := c.LengthM > 0 && c.DiameterM > 0 && c.FlowM3S > 0 && c.WaveSpeedMS > 0
	lossInRange := c.LossM >= 0 && c.LossM < c.GrossHeadM
	if !(hasPipe && lossInRange && c.ClosureS >= 0) {
		return Transient{}, errors.New("a closure needs a length, bore, flow and wave speed above 0, and a loss below the gross head")
	}
	tankM2 := Bore{DiameterM: c.TankDiameterM}.AreaM2()
	crossingS := c.LengthM / c.WaveSpeedMS
	// Follow four periods of the pressure wave, or two and a half of the tank.
	wavesS := 16 * crossingS
	swingsS := 5 * math.Pi * math.Sqrt(c.LengthM*tankM2/(physics.Gravity*c.areaM2()))
	durationS := c.ClosureS + max(wavesS, c.ClosureS/2, swingsS)
	// A short pipe needs few reaches, and would take very many steps with more.
	reaches := int(min(max(usualSteps*crossingS/durationS, minReaches), maxReaches))
	stepS := crossingS / float64(reaches)
	if !(durationS/stepS <= maxSteps) {
		return Transient{}, fmt.Errorf("a wave crosses the pipe in %.2g s, too fast to follow for %.0f s; the water moves as a rigid column", crossingS, durationS)
	}
	t := c.march(reaches, int(durationS/stepS), stepS, tankM2)
	t.TankPeriodS = period(t.TimeS, t.TankM, c.GrossHeadM)
	if t.MinHeadM < separationHeadM {
		t.Warning = "the head at the valve falls below -10 m, where the water column parts; the simulation holds only above that"
	}
	return t, nil
}

// march steps a pipe of n reaches on from steady flow. Node 0 is the reservoir,
// node n the valve, and node n-1 the tank if there is one.
func (c Closure) march(n, steps int, stepS, tankM2 float64) Transient {
	impedance := c.WaveSpeedMS / (physics.Gravity * c.areaM2())  // Ramos's B
	resistance := c.LossM / float64(n) / (c.FlowM3S * c.FlowM3S) // his R, of one reach

	// The flows into and out of a node differ only at the tank.
	head := make([]float64, n+1)
	in := make([]float64, n+1)
	out := make([]float64, n+1)
	for i := range head {
		head[i] = c.GrossHeadM - c.LossM*float64(i)/float64(n)
		in[i] = c.FlowM3S
		out[i] = c.FlowM3S
	}
	netHeadM := head[n]
	t := Transient{MaxHeadM: netHeadM, MinHeadM: netHeadM, Envelope: slices.Clone(head)}

	// What the C+ and C- characteristics carry to each node.
	plus := make([]float64, n+1)
	minus := make([]float64, n+1)
	for step := 0; step <= steps; step++ {
		if step%(steps/samples+1) == 0 {
			t.TimeS = append(t.TimeS, float64(step)*stepS)
			t.HeadM = append(t.HeadM, head[n])
			if tankM2 > 0 {
				t.TankM = append(t.TankM, head[n-1])
			}
		}
		for i := range n {
			plus[i+1] = head[i] + out[i]*(impedance-resistance*math.Abs(out[i]))    // equation 7.28
			minus[i] = head[i+1] - in[i+1]*(impedance-resistance*math.Abs(in[i+1])) // equation 7.29
		}
		out[0] = (c.GrossHeadM - minus[0]) / impedance
		for i := 1; i < n; i++ {
			if i == n-1 && tankM2 > 0 {
				// Equations 7.25 and 7.26, by the trapezoid rule.
				k := stepS / (2 * tankM2)
				head[i] = (head[i] + k*(in[i]-out[i]+(plus[i]+minus[i])/impedance)) / (1 + 2*k/impedance)
			} else {
				head[i] = (plus[i] + minus[i]) / 2
			}
			in[i] = (plus[i] - head[i]) / impedance
			out[i] = (head[i] - minus[i]) / impedance
			t.Envelope[i] = max(t.Envelope[i], head[i])
		}
		in[n] = 0
		opening := 1 - float64(step+1)*stepS/c.ClosureS
		if opening > 0 && plus[n] > 0 {
			// The valve is an orifice, with flow² = 2 k head, met by C+.
			k := opening * opening * c.FlowM3S * c.FlowM3S / (2 * netHeadM)
			in[n] = math.Sqrt(impedance*k*impedance*k+2*k*plus[n]) - impedance*k
		}
		head[n] = plus[n] - impedance*in[n]
		t.MaxHeadM = max(t.MaxHeadM, head[n])
		t.MinHeadM = min(t.MinHeadM, head[n])
	}
	t.Envelope[n] = t.MaxHeadM
	return t
}

// period returns the time between the first two falls of a series through a
// level. Each must follow a clear rise, so that ripples are not counted.
func period(timeS, series []float64, level float64) float64 {
	firstS := math.NaN()
	highest := 0.0
	risen := false
	for i := 1; i < len(series); i++ {
		before := series[i-1] - level
		after := series[i] - level
		highest = max(highest, before)
		if before > max(highest/20, 1e-9) {
			risen = true
		}
		if !risen || before <= 0 || after > 0 {
			continue
		}
		atS := timeS[i-1] + (timeS[i]-timeS[i-1])*before/(before-after)
		if !math.IsNaN(firstS) {
			return atS - firstS
		}
		firstS = atS
		risen = false
	}
	return math.NaN()
}
