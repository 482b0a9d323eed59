package supply_test

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/econ/supply"
)

func ExampleRank() {
	schemes := []supply.Merit{{IRR: 0.04, NPV: -1e4}, {IRR: math.NaN(), NPV: -9e4}, {IRR: 0.11, NPV: 5e4}}
	for _, i := range supply.Rank(schemes) {
		fmt.Println(i, schemes[i].Clears(0.05))
	}
	// Output:
	// 2 true
	// 0 false
	// 1 false
}
