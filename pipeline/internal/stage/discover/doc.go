// Package discover searches the rivers of a terrain model for schemes.
//
// Every river cell is tried as an intake, with every cell downstream of it as a
// powerhouse. Designing each pair in full would take hours for a country, so the
// survey's own design and cost models are tabulated once, by water, head and
// length, and each pair is valued from that table. No tariff is known yet, so
// the search solves the selection on those values for several energy prices,
// and keeps every layout that any of the solutions uses. Those become ordinary
// sites, which are designed in full and selected exactly.
//
// An intake is given only one powerhouse, so a site's id names its intake alone.
// Basins are searched apart, and a basin's result depends on no other.
package discover
