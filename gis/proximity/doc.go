// Package proximity finds how far a point is from a set of features, and which
// of them hold it.
package proximity
