// Package regional estimates the flows of an ungauged catchment from what can
// be read off maps, and fits and validates the models that do so.
package regional
