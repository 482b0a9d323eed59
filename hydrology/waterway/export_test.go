package waterway

func (b Bore) Friction(flowM3S float64) float64 { return b.friction(flowM3S) }
