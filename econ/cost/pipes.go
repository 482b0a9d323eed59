package cost

// pipePrices prices a pipeline by Jones (1988, Table 4.1), with the pressure
// ratings of his Table 3.4.
type pipePrices struct {
	*Pipes
	index  float64
	beyond *powerLaw
}

// interpolate reads a table of rising x, and holds its end values beyond it.
func interpolate(table [][2]float64, x float64) float64 {
	a := table[0]
	if x <= a[0] {
		return a[1]
	}
	for _, b := range table[1:] {
		if x < b[0] {
			return a[1] + (b[1]-a[1])*(x-a[0])/(b[0]-a[0])
		}
		a = b
	}
	return a[1]
}

// perM returns the price of a metre of pipe. It never falls below that of a
// table's smallest pipe, since laying is most of that price.
func (p *pipePrices) perM(table [][2]float64, diameterM float64) float64 {
	if last := table[len(table)-1]; diameterM > last[0] {
		return last[1] * p.beyond.at(diameterM/last[0])
	}
	return interpolate(table, diameterM)
}

// cost returns the cost of one pipe. Pressure rises evenly down the high
// pressure length, and each part is laid in the cheapest pipe that stands it.
func (p *pipePrices) cost(w *Works, diameterM, headM float64) float64 {
	iron := p.perM(p.DuctileIron, diameterM)
	perM := min(p.perM(p.GRP, diameterM), iron)
	pressureM := headM * (1 + p.SurgeAllowance)
	if rating := interpolate(p.GRPRatingM, diameterM); pressureM > rating {
		// The lower part, where the pressure is above the rating, is laid in iron.
		perM += (iron - perM) * (1 - rating/pressureM)
	}
	if rating := interpolate(p.IronRatingM, diameterM); pressureM > rating {
		// The wall, and so the price, thickens in step with the pressure.
		excessM := pressureM - rating
		perM += iron * excessM * excessM / (2 * rating * pressureM)
	}
	lowPressureM := min(w.LowPressureM, w.PipelineM)
	total := perM * (w.PipelineM - lowPressureM)
	if lowPressureM > 0 {
		total += lowPressureM * min(p.perM(p.Concrete, diameterM), p.perM(p.LowPressureGRP, diameterM), iron)
	}
	return total * p.index
}
