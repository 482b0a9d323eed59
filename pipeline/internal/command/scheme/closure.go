package scheme

import (
	"cmp"
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/waterway"
)

// closure is the simulated shutting of the turbines at design flow. Heads are
// above the turbines.
type closure struct {
	MaxHeadM float64 `json:"max_head_m"`
	MinHeadM float64 `json:"min_head_m"`
	SurgeM   float64 `json:"surge_m"` // above the static head
	// The rest is NaN where no tank is needed or given.
	TankDiameterM float64   `json:"tank_diameter_m"`
	TankRiseM     float64   `json:"tank_rise_m"`
	TankPeriodS   float64   `json:"tank_period_s"`
	TankMaxHeadM  float64   `json:"max_head_with_tank_m"`
	TimeS         []float64 `json:"time_s"`
	HeadM         []float64 `json:"head_m"`

	envelope []float64 // the greatest head at even steps along the pipe
}

// simulateClosure runs without a tank, and then with the one that is given or needed.
func (sh *Sheet) simulateClosure(tankM float64) {
	pipe, ok := sh.inputs.Site.PressurePipe(&sh.Scheme.Option)
	if !ok {
		if tankM > 0 {
			sh.warn("surge_tank_diameter_m is not used, since the scheme has no pressure pipe")
		}
		return
	}
	setup := waterway.Closure{Pipe: pipe, WaveSpeedMS: sh.Scheme.WaveSpeedMS, ClosureS: sh.Scheme.ClosureS}
	noTank, err := setup.Simulate()
	if err != nil {
		sh.warn("the closure is not simulated: " + err.Error())
		return
	}
	sh.warn(noTank.Warning)
	nan := math.NaN()
	c := &closure{
		MaxHeadM:      noTank.MaxHeadM,
		MinHeadM:      noTank.MinHeadM,
		SurgeM:        noTank.MaxHeadM - pipe.GrossHeadM,
		TankDiameterM: nan,
		TankRiseM:     nan,
		TankPeriodS:   nan,
		TankMaxHeadM:  nan,
		TimeS:         noTank.TimeS,
		HeadM:         noTank.HeadM,
		envelope:      noTank.Envelope,
	}
	sh.Closure = c
	setup.TankDiameterM = cmp.Or(tankM, sh.Scheme.TankDiameterM)
	if !(setup.TankDiameterM > 0) {
		return
	}
	withTank, err := setup.Simulate()
	if err != nil {
		sh.warn("the surge tank is not simulated: " + err.Error())
		return
	}
	c.TankDiameterM = setup.TankDiameterM
	c.TankRiseM = slices.Max(withTank.TankM) - pipe.GrossHeadM
	c.TankPeriodS = withTank.TankPeriodS
	c.TankMaxHeadM = withTank.MaxHeadM
}
