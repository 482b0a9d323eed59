package main

import (
	"math"
	"math/rand/v2"
)

// The region lies in the open sea of Cardigan Bay, on the British grid, so that
// British models apply to it and nobody can take it for a real place.
const (
	seed           = 1988
	westM, northM  = 196000.0, 302000.0
	widthM, depthM = 32000.0, 24000.0
)

// field is a grid of values over the whole region, in rows from the north.
type field struct {
	cols, rows int
	cellM      float64
	values     []float64
}

// newField fills a grid from a function of the metres east and south of the north-west corner.
func newField(cellM float64, value func(x, y float64) float64) *field {
	f := &field{cols: int(widthM / cellM), rows: int(depthM / cellM), cellM: cellM}
	f.values = make([]float64, f.cols*f.rows)
	for i := range f.values {
		f.values[i] = value(f.centre(i))
	}
	return f
}

func (f *field) centre(i int) (x, y float64) {
	return (float64(i%f.cols) + 0.5) * f.cellM, (float64(i/f.cols) + 0.5) * f.cellM
}

// at interpolates between cell centres, and holds the edge values beyond them.
func (f *field) at(x, y float64) float64 {
	u := min(max(x/f.cellM-0.5, 0), float64(f.cols)-1.001)
	v := min(max(y/f.cellM-0.5, 0), float64(f.rows)-1.001)
	i := int(v)*f.cols + int(u)
	u -= math.Floor(u)
	v -= math.Floor(v)
	return mix(mix(f.values[i], f.values[i+1], u), mix(f.values[i+f.cols], f.values[i+f.cols+1], u), v)
}

// mean averages over a square that reaches radiusM each way.
func (f *field) mean(x, y, radiusM float64) float64 {
	sum := 0.0
	for i := range 49 {
		sum += f.at(x+float64(i%7-3)*radiusM/3, y+float64(i/7-3)*radiusM/3)
	}
	return sum / 49
}

func (f *field) slope(x, y float64) float64 {
	d := f.cellM
	return math.Hypot(f.at(x+d, y)-f.at(x-d, y), f.at(x, y+d)-f.at(x, y-d)) / (2 * d)
}

func mix(a, b, share float64) float64 { return a + (b-a)*share }

// ramp rises smoothly from 0 at low to 1 at high.
func ramp(low, high, v float64) float64 {
	t := min(max((v-low)/(high-low), 0), 1)
	return t * t * (3 - 2*t)
}

// noise returns a smooth random function between about -1 and 1, whose largest
// features are wavelengthM across. Each stream gives a different one.
func noise(stream uint64, wavelengthM float64, octaves int) func(x, y float64) float64 {
	const size = 128
	rng := rand.New(rand.NewPCG(seed, stream))
	lattice := make([]float64, size*size)
	for i := range lattice {
		lattice[i] = 2*rng.Float64() - 1
	}
	node := func(col, row int) float64 { return lattice[(row&(size-1))*size+col&(size-1)] }
	return func(x, y float64) float64 {
		x /= wavelengthM
		y /= wavelengthM
		sum := 0.0
		weight := 0.7
		for range octaves {
			// Turning each octave hides the lattice.
			x, y = 0.8*x+0.6*y+17, 0.8*y-0.6*x+5
			col := int(math.Floor(x))
			row := int(math.Floor(y))
			u := ramp(0, 1, x-float64(col))
			v := ramp(0, 1, y-float64(row))
			sum += weight * mix(mix(node(col, row), node(col+1, row), u), mix(node(col, row+1), node(col+1, row+1), u), v)
			x = 2 * x
			y = 2 * y
			weight /= 2
		}
		return sum
	}
}

// neighbours returns the steps in index to the eight cells around one.
func (f *field) neighbours() [8]int {
	return [8]int{-f.cols - 1, -f.cols, -f.cols + 1, -1, 1, f.cols - 1, f.cols, f.cols + 1}
}

func (f *field) distanceM(i, j int) float64 {
	return f.cellM * math.Hypot(float64(i%f.cols-j%f.cols), float64(i/f.cols-j/f.cols))
}
