// Package appraise holds the appraise and select stages. It reads nothing but
// a run's store, so a scenario that is run later gives the numbers that it
// would have given in the run itself.
//
// For each scenario it picks a design at every site, keeps the best set of
// those that share a river, ranks them, and writes their tables. Only the
// picks are given a full cash flow.
package appraise
