// Package tariff says what a scheme is paid.
//
// A [Tariff] is a price for exported energy, to which a guaranteed price, a
// premium, certificates, use on site and a capital grant can each be added.
// Every one of those prices may be flat, monthly, by time of day, banded by
// capacity, tiered by output or read from a yearly path.
//
// [NewPlan] checks a tariff and brings it to the money of the run. The [Plan]
// splits the work in two: [Plan.Income] depends on the scheme and not on the
// year, and [Plan.Year] on the year and no more on the scheme. That is what
// lets a caller discount a tariff once and then value millions of designs.
//
// All amounts are real: they are in the prices of one year.
package tariff
