// Package plant designs a run-of-river scheme and gives its yield.
//
// A [Designer] lists the options that suit a [Site]: each pairs a design flow
// with a pipe, a type of turbine and a number of units. Energy follows Jones
// (1988, §2.4) and RETScreen (2004, §2.3): output is integrated over the
// duration curve, with part-flow efficiency, a cut-off flow, and a head loss
// that goes as the square of the flow.
//
// A search that tries many powerhouses for one intake should use a [Study],
// which does the work on the flows once.
package plant
