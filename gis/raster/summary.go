package raster

import (
	"math"
	"slices"
)

// Summary describes the values of a grid.
type Summary struct {
	// Cells is how many cells were looked at, DataCells how many of them had
	// data, and ZeroCells how many of those were exactly 0.
	Cells, DataCells, ZeroCells int
	// Sampled reports that only some of the grid's blocks were looked at.
	Sampled bool
	// Min, Max, Mean and Median are NaN where no cell had data. The median is
	// that of an even sample of the cells.
	Min, Max, Mean, Median float64
	// Whole reports that every value was a whole number.
	Whole bool
}

// medianSample is the least number of cells kept for the median.
const medianSample = 1 << 15

// Summarise reads the grid, or about maxCells of it in evenly spread blocks.
func (g *Grid) Summarise(maxCells int) (Summary, error) {
	if g.unwrapped != nil {
		return g.unwrapped.Summarise(maxCells)
	}
	s := Summary{Min: math.Inf(1), Max: math.Inf(-1), Whole: true}
	var values, sample []float32
	// A small sample goes through the cache, as its blocks will be wanted again.
	sum := 0.0
	stride := 1
	for _, w := range g.sampleWindows(maxCells, &s.Sampled) {
		values = slices.Grow(values[:0], w.cells())[:w.cells()]
		if err := g.read(Block{Window: w, Values: values}, maxCells > cacheBytes/16); err != nil {
			return s, err
		}
		s.Cells += len(values)
		for _, value := range values {
			v := float64(value)
			if math.IsNaN(v) {
				continue
			}
			if s.DataCells&(stride-1) == 0 {
				sample = append(sample, value)
				if len(sample) == 2*medianSample {
					sample = everyOther(sample)
					stride *= 2
				}
			}
			if v == 0 {
				s.ZeroCells++
			}
			s.DataCells++
			s.Min = min(s.Min, v)
			s.Max = max(s.Max, v)
			sum += v
			s.Whole = s.Whole && v == math.Trunc(v)
		}
	}
	if s.DataCells == 0 {
		s.Min = math.NaN()
		s.Max = math.NaN()
		s.Mean = math.NaN()
		s.Median = math.NaN()
		return s, nil
	}
	slices.Sort(sample)
	s.Mean = sum / float64(s.DataCells)
	s.Median = float64(sample[len(sample)/2])
	return s, nil
}

func everyOther(values []float32) []float32 {
	for i := range len(values) / 2 {
		values[i] = values[2*i]
	}
	return values[:len(values)/2]
}

// sampleWindows returns windows that hold about maxCells, or the whole grid.
func (g *Grid) sampleWindows(maxCells int, sampled *bool) []Window {
	l := g.layout
	first := l.blockAt(0, 0)
	last := l.blockAt(g.Cols-1, g.Rows-1)
	across := (last.Col-first.Col)/l.cols + 1
	down := (last.Row-first.Row)/l.rows + 1
	blocks := across * down
	n := min(blocks, max(1, maxCells/first.cells()))
	if g.all().cells() <= maxCells {
		n = blocks
	}
	*sampled = n < blocks
	windows := make([]Window, n)
	for i := range windows {
		// The golden ratio keeps the sample from falling in one column of blocks.
		lo := i*(blocks/n) + min(i, blocks%n)
		hi := (i+1)*(blocks/n) + min(i+1, blocks%n)
		_, jitter := math.Modf(float64(i+1) * math.Phi)
		block := lo + int(jitter*float64(hi-lo))
		windows[i] = first.shift(block%across*l.cols, block/across*l.rows).intersect(g.all())
	}
	return windows
}
