// Package chart draws Headrace's charts as SVG and PNG.
//
// [Write] draws the standard charts of a run folder. [Chart] and [Bars] are the
// general forms behind them. They share one look, with colours that colour-blind
// readers can tell apart, and give the same bytes for the same values.
package chart
