// Package cost estimates the capital cost of a small hydro scheme.
//
// A [Book] chooses among four models: the components of Jones (1988, chapter
// 4), the formulae of RETScreen (2004, Appendix B), and the correlations of
// Aggidis et al. (2010) and ORNL (2015). Each fills the same [Breakdown], and
// users' factors, unit costs and quotations apply to any of them. A [Search]
// designs and costs a site in one call.
package cost
