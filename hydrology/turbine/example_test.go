package turbine_test

import (
	"fmt"

	"github.com/headrace/headrace/hydrology/turbine"
)

// The Francis turbine of ESHA (2004, §6.9).
func Example() {
	drive := turbine.Drivetrain{FrequencyHz: 50, SynchronousFromKW: 1000}
	unit := turbine.Unit{Kind: turbine.Francis, NetHeadM: 200, FlowM3S: 1.5}
	s := drive.Choose(unit, turbine.Station{AltitudeM: 1000, UnitKW: 2600})
	fmt.Printf("%.0f rpm, %.2f m runner, set %.1f m above the tailwater, %s generator\n", s.SpeedRPM, s.DiameterM, s.SettingM, s.Generator)
	// Output: 1000 rpm, 0.58 m runner, set 3.2 m above the tailwater, synchronous generator
}
