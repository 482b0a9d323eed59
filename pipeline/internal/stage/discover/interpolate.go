package discover

// An axis holds the rising knots of one side of a table.
type axis []float64

// locate returns the index of the knot at or before x, looking first near the one
// given, and the interpolation fraction. Past either end it stays at the end.
func (a axis) locate(x float64, near int) (int, float32) {
	i := min(near, len(a)-2)
	for i > 0 && x < a[i] {
		i--
	}
	for i < len(a)-2 && x >= a[i+1] {
		i++
	}
	fraction := float32((x - a[i]) / (a[i+1] - a[i]))
	if fraction < 0 {
		return i, 0
	}
	if fraction > 1 {
		return i, 1
	}
	return i, fraction
}

// An interpolator reads a valueTable. Energy is in proportion to water and head,
// and cost nearly so to length, so the interpolation is linear in all three.
type interpolator struct {
	water, head, length int // where the last layout was
	out                 [maxPrices]float32
}

// values returns a layout's value at each price, after an extra cost, or nothing
// if even the greatest price does not pay for it. The slice holds until the next call.
func (v *interpolator) values(t *valueTable, waterM3S float64, l *layout, extra float32) []float32 {
	var w, h, p float32 // the fractions of water, head and pipe
	v.water, w = t.waters.locate(waterM3S, v.water)
	v.head, h = t.heads.locate(l.headM, v.head)
	v.length, p = t.lengths.locate(l.pipelineM, v.length)
	byLength := len(t.prices) + 1
	byHead := byLength * len(t.lengths)
	byWater := byHead * len(t.heads)
	corner := t.knots[v.water*byWater+v.head*byHead+v.length*byLength:]
	// Each line holds the two knots of length, at one corner of water and head.
	line := func(at int) []float32 { return corner[at : at+2*byLength] }
	a := line(0)
	b := line(byHead)
	c := line(byWater)
	d := line(byWater + byHead)
	wa := (1 - w) * (1 - h)
	wb := (1 - w) * h
	wc := w * (1 - h)
	wd := w * h
	at := func(k int) float32 {
		short := wa*a[k] + wb*b[k] + wc*c[k] + wd*d[k]
		k += byLength
		long := wa*a[k] + wb*b[k] + wc*c[k] + wd*d[k]
		return short + p*(long-short)
	}
	typicalCost := at(len(t.prices))
	if l.costFactor > 1 {
		extra += float32(l.costFactor-1) * (typicalCost + extra)
	}
	if typicalCost == 0 || at(t.highestPrice) <= extra {
		return nil
	}
	out := v.out[:len(t.prices)]
	for k := range out {
		out[k] = at(k) - extra
	}
	return out
}
