package regional

import "github.com/headrace/headrace/hydrology/flow"

// Settings choose how flows are estimated.
type Settings struct {
	Method          string     `yaml:"method" doc:"How flows are estimated." enum:"jones"`
	NorthernIreland bool       `yaml:"northern_ireland" doc:"For jones: take Q95 from the share of sand and gravel in the geology layer, not from BFI."`
	Jones           flow.Jones `yaml:"jones" doc:"Coefficients of the method of Jones (1988)."`
}
