// Package evaporation derives potential evaporation from climate, by the
// reference crop equations of FAO Irrigation and Drainage Paper 56 (Allen et
// al. 1998) or from temperature alone.
package evaporation
