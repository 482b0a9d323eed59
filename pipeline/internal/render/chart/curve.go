package chart

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// entry is one scheme's place in an ordering (key) and what it adds to the total (amount).
type entry struct{ key, amount float64 }

// runningTotals sorts entries by rising key and returns each key with the total so far.
func runningTotals(entries []entry) (keys, totals []float64) {
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.amount, b.amount))
	})
	total := 0.0
	for _, e := range entries {
		total += e.amount
		keys = append(keys, e.key)
		totals = append(totals, total)
	}
	return keys, totals
}

// stepLine turns running totals into the steps of a line from zero to the key end.
func stepLine(keys, totals []float64, end float64) (x, y []float64) {
	before := 0.0
	for i, key := range keys {
		x = append(x, key, key)
		y = append(y, before, totals[i])
		before = totals[i]
	}
	return append(x, end), append(y, before)
}

// cut drops the points whose keys exceed limit.
func cut(keys, totals []float64, limit float64) (keptKeys, keptTotals []float64) {
	n := sort.Search(len(keys), func(i int) bool { return keys[i] > limit })
	return keys[:n], totals[:n]
}

// axisHeadroom keeps the end of a curve clear of the end of its axis.
const axisHeadroom = 1.02

// keyAt returns the key at which the total reaches a share of its last value.
// Axes end there, so that a few outliers cannot squeeze the rest into a corner.
func keyAt(keys, totals []float64, share float64) float64 {
	i, _ := slices.BinarySearch(totals, share*totals[len(totals)-1])
	return keys[min(i, len(keys)-1)]
}

// thin keeps enough points of a rising curve that neither its keys nor its totals
// move by a visible amount between them. It bounds the memory that many large
// scenarios take.
func thin(keys, totals []float64) (keptKeys, keptTotals []float64) {
	const detail = 2000
	if len(keys) <= detail {
		return keys, totals
	}
	keyStep := math.Abs(keyAt(keys, totals, 0.9)-keyAt(keys, totals, 0.1)) / detail
	totalStep := totals[len(totals)-1] / detail
	for i := range keys {
		keep := i == 0 || i == len(keys)-1
		if !keep {
			last := len(keptKeys) - 1
			totalMoves := totals[i+1]-keptTotals[last] > totalStep
			keyMoves := math.Abs(keys[i+1]-keptKeys[last]) > keyStep
			keep = totalMoves || keyMoves
		}
		if keep {
			keptKeys = append(keptKeys, keys[i])
			keptTotals = append(keptTotals, totals[i])
		}
	}
	return keptKeys, keptTotals
}
