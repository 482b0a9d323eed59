package flow_test

import (
	"fmt"

	"github.com/headrace/headrace/hydrology/flow"
)

func Example() {
	mean := flow.MeanFlow(1500, 42.048)
	river := flow.FromQ95(mean, 0.2, 0.35)
	take := flow.ConstantTake(river.Annual.Q95())
	fmt.Printf("mean %.2f m³/s, of which %.2f may be taken\n", river.Annual.Mean(), take.Usable(0, mean))
	// Output: mean 2.00 m³/s, of which 1.80 may be taken
}
