// Package supply sums appraised schemes into what a survey reports: their
// order of merit, the tables of Jones (1988) by head, capacity and cost item,
// a region's total from a sample of visits, and the least support that unlocks
// a target.
package supply
