// Package flow describes how much water a river carries and how steadily: the
// water balance, the base flow index (BFI), annual and monthly flow duration
// curves, and the flow that must be left in the river.
//
// Flows are in m³/s and depths of water in mm a year. An exceedance is the
// share of the time, from 0 to 1, for which a flow is equalled or exceeded, so
// Q95 is a low flow. Months count from 0 for January.
package flow
