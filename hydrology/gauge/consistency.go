package gauge

import "math"

// minMassYears is the fewest years in which a break is looked for.
const minMassYears = 8

// Break is the sharpest change of slope in a mass or double-mass curve.
type Break struct {
	// Year is the first water year after the break.
	Year int
	// Ratio is the slope after the break over the slope before it.
	Ratio float64
	// Significant says that chance alone would give so sharp a break less than
	// once in a hundred records.
	Significant bool
}

// MassCurve checks that cumulative annual flow rises in a straight line (Ramos
// 2000, §4.2). It returns false for fewer than eight years. A run of wet years
// bends this curve too, so prefer [DoubleMass] where there are neighbours.
func MassCurve(years []Year) (Break, bool) {
	reference := map[int]float64{}
	for _, y := range years {
		reference[y.Year] = 1
	}
	return findBreak(years, reference)
}

// DoubleMass checks that a gauge's cumulative flow keeps in proportion to that
// of its neighbours (Ramos 2000, §4.2), each taken relative to its own mean.
// It returns false for fewer than eight years in common.
func DoubleMass(years []Year, neighbours [][]Year) (Break, bool) {
	reference := map[int]float64{}
	count := map[int]float64{}
	for _, neighbour := range neighbours {
		var mean float64
		for _, y := range neighbour {
			mean += y.MeanM3S / float64(len(neighbour))
		}
		for _, y := range neighbour {
			if mean > 0 {
				count[y.Year]++
				reference[y.Year] += (y.MeanM3S/mean - reference[y.Year]) / count[y.Year]
			}
		}
	}
	return findBreak(years, reference)
}

// findBreak applies a cumulative sum (CUSUM) test to each year's flow over its
// reference.
func findBreak(years []Year, reference map[int]float64) (Break, bool) {
	var ratios []float64
	var labels []int
	var total float64
	for _, y := range years {
		if r := reference[y.Year]; r > 0 {
			ratios = append(ratios, y.MeanM3S/r)
			labels = append(labels, y.Year)
			total += y.MeanM3S / r
		}
	}
	n := float64(len(ratios))
	if len(ratios) < minMassYears || total == 0 {
		return Break{}, false
	}
	b := Break{Year: labels[0], Ratio: 1}
	var sum, squares, largestDeviation float64
	for i, r := range ratios {
		sum += r
		squares += (r - total/n) * (r - total/n)
		before := float64(i + 1)
		deviation := math.Abs(sum - before*total/n)
		canBreak := before < n && sum > 0
		if canBreak && deviation > max(largestDeviation, 1e-9*total) {
			largestDeviation = deviation
			meanBefore := sum / before
			meanAfter := (total - sum) / (n - before)
			b.Year = labels[i+1]
			b.Ratio = meanAfter / meanBefore
		}
	}
	// The 1% point of the Kolmogorov distribution, less the usual allowance
	// for a Brownian bridge that is seen only at n steps.
	critical := 1.63 - 1/math.Sqrt(n)
	b.Significant = largestDeviation > critical*math.Sqrt(squares)
	return b, true
}
