package network_test

import (
	"fmt"

	"github.com/headrace/headrace/econ/network"
)

// On a river of four 1 km segments, one long scheme is worth more than either
// short one, but less than both together.
func Example() {
	reach := func(top, foot int32) network.Reach {
		return network.Reach{Basin: 1, Top: top, TopEnd: 4, Foot: foot, FootEnd: 4,
			IntakeM: 1000 * float64(top+1), PowerhouseM: 1000 * float64(foot)}
	}
	reaches := []network.Reach{reach(3, 0), reach(3, 2), reach(1, 0)}
	npv := []float64{10, 6, 7}
	for _, spacingM := range []float64{0, 100} {
		tree, err := network.NewTree(reaches, spacingM)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(spacingM, "m apart:", tree.Select(npv, nil))
	}
	// Output:
	// 0 m apart: [1 2]
	// 100 m apart: [0]
}
