package regional_test

import (
	"fmt"

	"github.com/headrace/headrace/hydrology/regional"
)

func ExampleEstimator() {
	// A survey takes its settings from a preset.
	settings := regional.Settings{Method: "budyko", BudykoOmega: 2}
	settings.Curve.Q95Ratio = 0.1
	settings.Jones.Q95Factor, settings.Jones.Q95Exponent = 0.396, 1.17
	estimator, err := regional.NewEstimator(settings, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	c := regional.Unknown()
	c.AreaKM2, c.SAARMM, c.PETMM = 100, 1200, 500
	e, err := estimator.Estimate(&c)
	fmt.Printf("mean %.2f m³/s, Q95 %.2f m³/s by %s (%v)\n", e.MeanFlowM3S, e.Q95M3S, e.Method, err)
	// Output: mean 2.54 m³/s, Q95 0.25 m³/s by budyko (<nil>)
}
