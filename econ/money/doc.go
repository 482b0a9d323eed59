// Package money keeps amounts of different currencies and price years apart.
//
// A [Basis] says what money an amount is in. A [Converter] brings amounts to
// the basis of a run, and refuses where it lacks the index or the exchange
// rate to do so.
package money
