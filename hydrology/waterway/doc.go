// Package waterway sizes what carries water to a turbine: the intake, screens,
// settling basin, leat and pipeline (Jones 1988, chapter 3; Ramos 2000,
// chapter 5). It also gives the pressure transients that follow a closure
// (Ramos 2000, chapter 7).
package waterway
