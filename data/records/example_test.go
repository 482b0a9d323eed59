package records_test

import (
	"fmt"
	"log"

	"github.com/headrace/headrace/data/records"
)

func Example() {
	r, err := records.Read("testdata/gauge.csv", records.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Start.Format("2 January 2006"), r.FlowM3S)
	// Output: 30 September 2020 [1.25 NaN 0.5]
}
