package waterway

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

// Intake is the screen and settling basin of a scheme.
type Intake struct {
	ScreenAreaM2 float64 `col:"screen_area_m2" doc:"Wetted area of the trash screen, m²."`
	ScreenLossM  float64 `col:"screen_loss_m" doc:"Head lost through a clean screen, m; part of head_loss_m's allowance for the intake."`
	BasinLengthM float64 `col:"basin_length_m" doc:"Length of the settling basin, m; null where there is no pipeline."`
	BasinWidthM  float64 `col:"basin_width_m" doc:"Width of the settling basin, m."`
	BasinDepthM  float64 `json:"basin_depth_m"`
}

// Intake sizes the screen and the basin for a design flow.
func (r *Rules) Intake(flowM3S float64) Intake {
	screen := &r.Screen
	basin := &r.Basin
	in := Intake{ScreenAreaM2: flowM3S / screen.ApproachMS}
	// Kirschmer's formula (Jones 1988, §3.2.3).
	blockage := screen.BarMM / screen.GapMM
	lossCoefficient := screen.Coefficient * blockage * math.Cbrt(blockage)
	uprightLossM := lossCoefficient * screen.ApproachMS * screen.ApproachMS / (2 * physics.Gravity)
	in.ScreenLossM = uprightLossM * math.Sin(screen.AngleDeg*math.Pi/180)

	settlingMS := basin.SettlingMPerMin / 60
	if basin.GrainMM > 0 {
		settlingMS = settlingVelocityMS(basin.GrainMM / 1e3)
	}
	in.BasinDepthM = math.Sqrt(flowM3S / basin.ThroughMS / basin.WidthPerDepth)
	in.BasinWidthM = in.BasinDepthM * basin.WidthPerDepth
	in.BasinLengthM = flowM3S / (settlingMS * in.BasinWidthM)
	return in
}

// settlingVelocityMS is equation 5.12 of Ramos (2000), for silt of density 2.5.
// His chart of drag is replaced by the usual fit for a sphere.
func settlingVelocityMS(grainM float64) float64 {
	const submergedDensity = 2.5 - 1 // relative to water
	v := 0.03                        // a first guess, refined by substitution
	for range 30 {
		reynolds := v * grainM / viscosity
		drag := 24/reynolds + 3/math.Sqrt(reynolds) + 0.34
		v = 3.61 * math.Sqrt(grainM*submergedDensity/drag)
	}
	return v
}
