// Package network chooses the set of schemes that can be built together on a
// river system and is worth most.
//
// Two schemes conflict if their depleted reaches share any length of river, or
// if one's intake is less than a minimum spacing below the other's powerhouse.
// A river system is a tree, so the best set is found exactly by dynamic
// programming from the sources to the sea, in time linear in the candidates.
package network
