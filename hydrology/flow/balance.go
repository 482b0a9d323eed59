package flow

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

const secondsPerYear = physics.HoursPerYear * 3600

// MeanFlow returns the long-term mean flow, in m³/s, of a catchment that sheds
// runoffMM of water a year over areaKM2 (Jones 1988, §2.3.1).
func MeanFlow(runoffMM, areaKM2 float64) float64 {
	return runoffMM * areaKM2 * 1e3 / secondsPerYear
}

// RunoffMM is the inverse of [MeanFlow].
func RunoffMM(meanFlowM3S, areaKM2 float64) float64 {
	return meanFlowM3S * secondsPerYear / (areaKM2 * 1e3)
}

// BudykoRunoffMM returns the runoff left by Fu's form of the Budyko curve
// (Zhang et al. 2004). The shape omega is above 1; the greater it is, the
// nearer evaporation comes to the lesser of rainfall and potential evaporation.
func BudykoRunoffMM(rainfallMM, petMM, omega float64) float64 {
	if rainfallMM <= 0 {
		return 0
	}
	dryness := petMM / rainfallMM
	return max(0, rainfallMM*(math.Pow(1+math.Pow(dryness, omega), 1/omega)-dryness))
}
