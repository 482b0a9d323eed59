// Package turbine describes single hydraulic machines: their efficiency
// (RETScreen 2004, Appendix A), their speed, size and setting (ESHA 2004,
// §6.2), and the Salford Transverse Oscillator (Jones 1988, chapter 6).
package turbine
