package waterway

import "math"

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
	s, b := &r.Screen, &r.Basin
	in := Intake{ScreenAreaM2: flowM3S / s.ApproachMS}
	// Kirschmer's formula (Jones 1988, §3.2.3).
	blockage := s.BarMM / s.GapMM
	in.ScreenLossM = s.Coefficient * blockage * math.Cbrt(blockage) * s.ApproachMS * s.ApproachMS / (2 * gravity) * math.Sin(s.AngleDeg*math.Pi/180)

	settlingMS := b.SettlingMPerMin / 60
	if b.GrainMM > 0 {
		settlingMS = settlingVelocityMS(b.GrainMM / 1e3)
	}
	in.BasinDepthM = math.Sqrt(flowM3S / b.ThroughMS / b.WidthPerDepth)
	in.BasinWidthM = in.BasinDepthM * b.WidthPerDepth
	in.BasinLengthM = flowM3S / (settlingMS * in.BasinWidthM)
	return in
}

// settlingVelocityMS is equation 5.12 of Ramos (2000), for silt of density 2.5.
// His chart of drag is replaced by the usual fit for a sphere.
func settlingVelocityMS(grainM float64) float64 {
	v := 0.03
	for range 30 {
		reynolds := v * grainM / viscosity
		v = 3.61 * math.Sqrt(grainM*1.5/(24/reynolds+3/math.Sqrt(reynolds)+0.34))
	}
	return v
}

// Channel is a leat of the most efficient section.
type Channel struct {
	LeatDepthM float64 `col:"leat_depth_m" doc:"Depth of water in the leat, m; null where there is none."`
	LeatWidthM float64 `col:"leat_width_m" doc:"Width of the leat at the surface, m."`
	LeatBedM   float64 `json:"leat_bed_width_m"`
	LeatSlope  float64 `col:"leat_slope" doc:"Fall of the leat for each metre. Gross head is taken from its lower end."`
}

// Channel sizes a leat by Manning's equation (Jones 1988, §3.3.2, Tables 3.2 and
// 3.3). A lining other than "geotextile" or "concrete" is unlined.
func (r *Rules) Channel(flowM3S float64, lining string) Channel {
	l := r.Leat.Unlined
	switch lining {
	case "geotextile":
		l = r.Leat.Geotextile
	case "concrete":
		l = r.Leat.Concrete
	}
	sin, cos := math.Sincos(l.SideDeg * math.Pi / 180)
	radiusM := 0.5 * math.Sqrt(flowM3S/l.VelocityMS*sin/(2-cos))
	root := l.VelocityMS * l.Manning / math.Cbrt(radiusM*radiusM)
	return Channel{LeatDepthM: 2 * radiusM, LeatWidthM: 4 * radiusM / sin, LeatBedM: 4 * radiusM * (1 - cos) / sin, LeatSlope: root * root}
}
