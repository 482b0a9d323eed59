// Package waterway sizes what carries water to a turbine: the intake, screens,
// settling basin, leat and pipeline (Jones 1988, chapter 3; Ramos 2000,
// chapter 5). It also gives the pressure transients that follow a closure
// (Ramos 2000, chapter 7).
package waterway

const (
	gravity = 9.81 // m/s²
	// viscosity is the kinematic viscosity of water at 15 °C in m²/s (Jones
	// 1988, Fig. 3.7).
	viscosity = 1.14e-6
)
