package plant_test

import (
	"fmt"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
)

// Rydal Beck, for which Jones (1988, Table A3.1) gives 249 kW.
func Example() {
	preset, err := configs.Preset("uk-1987")
	if err != nil {
		panic(err)
	}
	options, err := plant.NewDesigner(preset.Design).Options(plant.Site{
		GrossHeadM: 100, PipelineM: 750, MeanFlowM3S: 0.43, Q95M3S: 0.05,
		Regime: flow.FromQ95(0.43, 0.05, 0.39), Take: flow.ConstantTake(0.05),
	}, nil)
	if err != nil {
		panic(err)
	}
	o := options[0]
	fmt.Printf("%d %s, %.2f m³/s, %.2f m pipe, %.0f kW\n", o.Units, o.Turbine, o.DesignFlowM3S, o.PipeDiameterM, o.CapacityKW)
	// Output: 1 turgo, 0.38 m³/s, 0.48 m pipe, 253 kW
}
