package regional

import "math"

// region is the ground that a model's gauges cover, as coarse squares.
type region struct {
	Squares []point `json:"squares"`
}

const (
	squareKM = 100
	// reachKM is how far from the middle of a square a model is taken to hold.
	reachKM = 150
	// foreignKM is the distance from which it says nothing at all.
	foreignKM = 600
)

func (r *region) add(p point) {
	for d := range p {
		p[d] = squareKM * math.Round(p[d]/squareKM)
	}
	for _, square := range r.Squares {
		if square == p {
			return
		}
	}
	r.Squares = append(r.Squares, p)
}

func (r *region) within(p *point, km float64) bool {
	for i := range r.Squares {
		if p.squaredKM(&r.Squares[i]) < km*km {
			return true
		}
	}
	return false
}
