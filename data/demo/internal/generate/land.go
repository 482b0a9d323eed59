package main

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	summitM   = 860.0
	drownedM  = 30.0 // the rise of the sea that floods the river mouths
	finestM   = 50.0
	coarsestM = 400.0
)

// makeLand raises an island and lets rivers wear it down by the stream power
// law, solved implicitly as by Braun and Willett (2013). The main valleys form on
// a coarse grid, and each halving of the cell adds their tributaries. Heights
// are in metres; the sea is at or below zero.
func makeLand() *field {
	shore := noise(1, 7000, 5)
	massif := noise(2, 8000, 2)
	rock := noise(3, 2600, 3)
	rough := noise(4, 700, 3)
	inland := func(x, y float64) float64 {
		u := math.Abs(2*x/widthM - 1)
		v := math.Abs(2*y/depthM - 1)
		return min(0.9-math.Cbrt(u*u*u+v*v*v)+0.3*shore(x, y), 0.94-max(u, v)+0.05*rock(x, y))
	}
	uplift := func(x, y float64) float64 {
		// Mountains to the north-west fall away to lowland in the south-east.
		upland := ramp(1.75, 0.85, x/widthM+y/depthM+0.35*massif(x, y))
		return ramp(-0.05, 0.3, inland(x, y)) * mix(0.1, 1, upland) * (1 + 0.45*massif(y, x))
	}
	rng := rand.New(rand.NewPCG(seed, 0))

	z := newField(coarsestM, func(x, y float64) float64 { return 60*inland(x, y) + 30*rock(x, y) + 40*massif(x, y) })
	for cellM := coarsestM; cellM >= finestM; cellM /= 2 {
		coarse := z
		z = newField(cellM, func(x, y float64) float64 {
			if inland(x, y) <= 0 {
				return 0
			}
			// Sampling a little to one side bends the straight rivers of the coarser grid.
			h := coarse.at(x+1.8*cellM*rough(x*100/cellM, y*100/cellM), y+1.8*cellM*rough(y*100/cellM, x*100/cellM))
			return max(0.1, h) * (1 + 0.01*rng.Float64())
		})
		// Bands of hard rock hold up the rivers as waterfalls.
		softness := newField(cellM, func(x, y float64) float64 { return math.Exp(1.5 * rock(x, y)) })
		lift := newField(cellM, uplift)
		steps := map[float64]int{400: 200, 200: 40, 100: 12, 50: 5}[cellM]
		for range steps {
			erode(z, lift, softness, rng)
			creep(z, min(0.5, 2500/(cellM*cellM)))
		}
	}

	// Old uplands have rounded tops, and rivers that have cut deep into their edges.
	top := slices.Max(z.values)
	bend := noise(5, 3500, 2)
	land := newField(finestM, func(x, y float64) float64 {
		x, y = x+700*bend(x, y), y+700*bend(y, x)
		h := z.at(x, y)
		crags := 22 * z.slope(x, y) * rough(2*x, 2*y) * ramp(0.1, 0.7, h/top)
		return summitM*math.Tanh(1.5*h/top)/math.Tanh(1.5) + crags - drownedM
	})
	reclaim(land)
	silt(land)
	return land
}

// reclaim raises any drowned ground that the sea cannot reach.
func reclaim(z *field) {
	sea := make([]bool, len(z.values))
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, step := range []int{-z.cols, -1, 1, z.cols} {
			if n := queue[0] + step; n >= 0 && n < len(sea) && !sea[n] && z.values[n] <= 0 {
				sea[n] = true
				queue = append(queue, n)
			}
		}
	}
	for i, h := range z.values {
		if h <= 0 && !sea[i] {
			z.values[i] = 0.1
		}
	}
}

// erode advances the land by one step. Each cell drains to a lower neighbour
// drawn by slope, since the steepest alone would lay the rivers along the grid.
func erode(z, lift, softness *field, rng *rand.Rand) {
	const liftM, wear, concavity = 9.0, 0.085, 0.48
	order := silt(z)
	receiver := make([]int, len(z.values))
	distanceM := make([]float64, len(z.values))
	areaM2 := make([]float64, len(z.values))
	for _, i := range slices.Backward(order) {
		best := math.Inf(-1)
		for _, step := range z.neighbours() {
			d := z.distanceM(i, i+step)
			if fall := (z.values[i] - z.values[i+step]) / d * (0.35 + 0.65*rng.Float64()); fall > best {
				best = fall
				receiver[i] = i + step
				distanceM[i] = d
			}
		}
		areaM2[i] += z.cellM * z.cellM
		areaM2[receiver[i]] += areaM2[i]
	}
	for _, i := range order {
		below := z.values[receiver[i]]
		f := wear * softness.values[i] * math.Pow(areaM2[i], concavity) / distanceM[i]
		z.values[i] = (z.values[i] + liftM*lift.values[i] + f*below) / (1 + f)
	}
}

// creep rounds the hillsides by diffusion.
func creep(z *field, rate float64) {
	old := slices.Clone(z.values)
	for i, h := range old {
		if h > 0 {
			z.values[i] += rate * ((old[i-1]+old[i+1]+old[i-z.cols]+old[i+z.cols])/4 - h)
		}
	}
}

// silt fills every hollow to its rim, and returns the land cells from the lowest up.
func silt(z *field) (order []int) {
	queue := &lowest{heights: z.values}
	seen := make([]bool, len(z.values))
	for i, h := range z.values {
		if h <= 0 {
			continue
		}
		for _, step := range z.neighbours() {
			if z.values[i+step] <= 0 && !seen[i] {
				seen[i] = true
				heap.Push(queue, i)
			}
		}
	}
	for queue.Len() > 0 {
		i := heap.Pop(queue).(int)
		order = append(order, i)
		for _, step := range z.neighbours() {
			if n := i + step; !seen[n] && z.values[n] > 0 {
				seen[n] = true
				z.values[n] = max(z.values[n], z.values[i]+0.01)
				heap.Push(queue, n)
			}
		}
	}
	return order
}

// lowest is a heap of cells by height.
type lowest struct {
	cells   []int
	heights []float64
}

func (q *lowest) Len() int           { return len(q.cells) }
func (q *lowest) Less(i, j int) bool { return q.heights[q.cells[i]] < q.heights[q.cells[j]] }
func (q *lowest) Swap(i, j int)      { q.cells[i], q.cells[j] = q.cells[j], q.cells[i] }
func (q *lowest) Push(cell any)      { q.cells = append(q.cells, cell.(int)) }
func (q *lowest) Pop() any {
	cell := q.cells[len(q.cells)-1]
	q.cells = q.cells[:len(q.cells)-1]
	return cell
}
