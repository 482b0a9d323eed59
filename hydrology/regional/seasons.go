package regional

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/headrace/headrace/hydrology/flow"
)

// seasonClass is the pooled seasons of gauges that lie close together on the
// two main axes along which seasons differ.
type seasonClass struct {
	At      [2]float64   `json:"at"`
	Seasons flow.Seasons `json:"seasons"`
}

const (
	maxSeasonClasses = 16
	gaugesPerClass   = 8
)

// fitSeasons returns the classes, and the place of each river on the two axes.
func fitSeasons(rivers []*flow.Seasons) ([]seasonClass, [][2]float64) {
	// A month is summed up by the mean exceedance of its flows.
	months := mat.NewDense(len(rivers), 12, nil)
	for i, s := range rivers {
		for k := range s {
			for m, share := range s[k] {
				middle := (flow.Exceedances[k] + flow.Exceedances[k+1]) / 2
				months.Set(i, m, months.At(i, m)+(middle-0.5)*share/flow.MonthShares[m])
			}
		}
	}
	at := make([][2]float64, len(rivers))
	var components stat.PC
	if components.PrincipalComponents(months, nil) {
		var directions, scores mat.Dense
		components.VectorsTo(&directions)
		scores.Mul(months, &directions)
		for i := range at {
			at[i] = [2]float64(scores.RawRowView(i))
		}
	}

	// Equal numbers of rivers go in each cell of a grid over the two axes.
	side := int(math.Sqrt(float64(min(maxSeasonClasses, max(1, len(rivers)/gaugesPerClass)))))
	order := make([]int, len(rivers))
	for i := range order {
		order[i] = i
	}
	split := func(members []int, axis int) [][]int {
		slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(at[a][axis], at[b][axis]) })
		return slices.Collect(slices.Chunk(members, (len(members)+side-1)/side))
	}
	var classes []seasonClass
	for _, strip := range split(order, 0) {
		for _, members := range split(strip, 1) {
			var class seasonClass
			var pool []*flow.Seasons
			for _, i := range members {
				pool = append(pool, rivers[i])
				class.At[0] += at[i][0] / float64(len(members))
				class.At[1] += at[i][1] / float64(len(members))
			}
			class.Seasons = *flow.PoolSeasons(pool)
			classes = append(classes, class)
		}
	}
	return classes, at
}

// nearestSeasons returns nil if there are no classes.
func nearestSeasons(classes []seasonClass, first, second float64) (seasons *flow.Seasons) {
	least := math.Inf(1)
	for i := range classes {
		x := classes[i].At[0] - first
		y := classes[i].At[1] - second
		if d := x*x + y*y; d < least {
			least = d
			seasons = &classes[i].Seasons
		}
	}
	return seasons
}
