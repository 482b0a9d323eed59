package waterway

import "math"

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
	hydraulicRadiusM := 0.5 * math.Sqrt(flowM3S/l.VelocityMS*sin/(2-cos))
	rootSlope := l.VelocityMS * l.Manning / math.Cbrt(hydraulicRadiusM*hydraulicRadiusM)
	return Channel{
		LeatDepthM: 2 * hydraulicRadiusM,
		LeatWidthM: 4 * hydraulicRadiusM / sin,
		LeatBedM:   4 * hydraulicRadiusM * (1 - cos) / sin,
		LeatSlope:  rootSlope * rootSlope,
	}
}
