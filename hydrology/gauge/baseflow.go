package gauge

import "math"

// The Institute of Hydrology's rule: the least flow of a block is a turning
// point where turningFactor times it is no more than that of either neighbour.
const (
	blockDays     = 5
	turningFactor = 0.9
)

// BFI returns the base flow index by the Institute of Hydrology's smoothed
// minima (Jones 1988, §2.3.2.2): base flow over total flow between the first
// and last turning points. Each unbroken stretch of the record is separated on
// its own, so no gap is bridged. It is NaN where no flow lies between two
// turning points.
func (r Record) BFI() float64 {
	var base, total float64
	for start := 0; start < len(r.FlowM3S); {
		end := start
		for end < len(r.FlowM3S) && !math.IsNaN(r.FlowM3S[end]) {
			end++
		}
		stretchBase, stretchTotal := separateBaseFlow(r.FlowM3S[start:end])
		base += stretchBase
		total += stretchTotal
		start = end + 1
	}
	return base / total
}

// separateBaseFlow sums the base flow and the total flow of a stretch without gaps.
func separateBaseFlow(q []float64) (base, total float64) {
	minima := make([]int, len(q)/blockDays)
	for b := range minima {
		minima[b] = b * blockDays
		for i := b*blockDays + 1; i < (b+1)*blockDays; i++ {
			if q[i] < q[minima[b]] {
				minima[b] = i
			}
		}
	}
	previous := -1
	for b := 1; b+1 < len(minima); b++ {
		day := minima[b]
		if turningFactor*q[day] > min(q[minima[b-1]], q[minima[b+1]]) {
			continue
		}
		if previous >= 0 {
			slope := (q[day] - q[previous]) / float64(day-previous)
			for i := previous; i < day; i++ {
				base += min(q[i], q[previous]+slope*float64(i-previous))
				total += q[i]
			}
		}
		previous = day
	}
	if total > 0 { // The last turning point is all base flow.
		base += q[previous]
		total += q[previous]
	}
	return base, total
}
