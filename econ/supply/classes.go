package supply

import (
	"fmt"
	"sort"
)

// Classes divide sites by head and capacity. A value on an edge belongs to the
// class above it.
type Classes struct {
	HeadEdgesM      []float64 // rising
	CapacityEdgesKW []float64 // rising
}

func (c Classes) count() int { return (len(c.HeadEdgesM) + 1) * (len(c.CapacityEdgesKW) + 1) }

// of returns the index of a class, by head and then by capacity.
func (c Classes) of(headM, capacityKW float64) int {
	class := func(edges []float64, x float64) int {
		return sort.Search(len(edges), func(i int) bool { return x < edges[i] })
	}
	return class(c.HeadEdgesM, headM)*(len(c.CapacityEdgesKW)+1) + class(c.CapacityEdgesKW, capacityKW)
}

func (c Classes) name(class int) Class {
	n := len(c.CapacityEdgesKW) + 1
	return Class{
		Head:     label(c.HeadEdgesM, class/n, "m"),
		Capacity: label(c.CapacityEdgesKW, class%n, "kW"),
	}
}

// label spells out its words and unit, since a spreadsheet reads "5-10" as a date.
func label(edges []float64, i int, unit string) string {
	switch {
	case len(edges) == 0:
		return "all"
	case i == 0:
		return fmt.Sprintf("under %g %s", edges[0], unit)
	case i == len(edges):
		return fmt.Sprintf("%g %s and over", edges[i-1], unit)
	}
	return fmt.Sprintf("%g to %g %s", edges[i-1], edges[i], unit)
}

// Class names one of the Classes.
type Class struct {
	Head     string `col:"head_class" doc:"Range of gross head."`
	Capacity string `col:"capacity_class" doc:"Range of capacity."`
}
