package gauge_test

import (
	"fmt"
	"time"

	"github.com/headrace/headrace/hydrology/gauge"
)

func ExampleRecord_Summarise() {
	record := gauge.Record{Start: time.Date(2000, 10, 1, 0, 0, 0, 0, time.UTC)}
	for range 146 {
		record.FlowM3S = append(record.FlowM3S, 1, 1, 6, 1, 1)
	}
	s, err := record.Summarise()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("mean %.1f m³/s, Q95 %.1f m³/s, BFI %.2f\n", s.Regime.Annual.Mean(), s.Regime.Annual.Q95(), s.BFI)
	// Output: mean 2.0 m³/s, Q95 1.0 m³/s, BFI 0.50
}
