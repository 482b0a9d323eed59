package plant

// flowInterval is a part of the year over which the usable flow is spread evenly
// between two values. A steady flow has them equal.
type flowInterval struct {
	lo, hi           float64 // usable flow, m³/s
	riverLo, riverHi float64
	time             float64 // share of the year
	density          float64 // time for each m³/s; 0 where the flow is steady

	// The share of the year in month m is weight times months[m], for each
	// month whose bit is set in mask.
	months *[12]float64
	weight float64
	mask   uint16
}

const allMonths = 1<<12 - 1

var everyMonth = [12]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

// flowsAt returns the usable flow and that of the river at a fraction, from 0 to
// 1, of the interval.
func (s *flowInterval) flowsAt(fraction float64) (usableM3S, riverM3S float64) {
	usableM3S = s.lo + fraction*(s.hi-s.lo)
	riverM3S = s.riverLo + fraction*(s.riverHi-s.riverLo)
	return usableM3S, riverM3S
}

// addTo adds value, times the interval's share of the year in each month, to sums.
func (s *flowInterval) addTo(sums *[12]float64, value float64) {
	if value == 0 {
		return
	}
	value *= s.weight
	if s.mask == allMonths {
		for m := 0; m < 12; m += 4 {
			sums[m] += value * s.months[m]
			sums[m+1] += value * s.months[m+1]
			sums[m+2] += value * s.months[m+2]
			sums[m+3] += value * s.months[m+3]
		}
		return
	}
	for m := range sums {
		if s.mask>>m&1 != 0 {
			sums[m] += value * s.months[m]
		}
	}
}

func (s *flowInterval) scaleTime(part float64) {
	s.time *= part
	s.weight *= part
}
