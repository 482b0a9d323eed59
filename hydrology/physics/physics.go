// Package physics holds the constants that turn water into power and energy.
package physics

// Gravity is the acceleration of gravity, in m/s². With water at 1,000 kg/m³ it
// is also the power, in kW, of 1 m³/s that falls 1 m.
const Gravity = 9.81

// HoursPerYear is the year of annual energy, load factors and runoff: 365 days,
// as in Jones (1988) and RETScreen.
const HoursPerYear = 8760

// MWhPerKWYear is the energy of 1 kW that runs for a year.
const MWhPerKWYear = HoursPerYear / 1000.0

// DaysPerCalendarYear is the mean year, leap days included. It counts the days of
// dated records and climate grids.
const DaysPerCalendarYear = 365.25
