package flow

import (
	"errors"
	"math"
)

// Jones holds the coefficients of the method of Jones (1988, §2.3 and §5.2.3).
type Jones struct {
	DrySAARMM    float64    `yaml:"dry_saar_mm" doc:"Rainfall, in mm a year, at and below which actual over potential evaporation is dry_evaporation_ratio." range:"0,"`
	DryRatio     float64    `yaml:"dry_evaporation_ratio" doc:"Actual over potential evaporation in the driest catchments." range:"0,1"`
	WetSAARMM    float64    `yaml:"wet_saar_mm" doc:"Rainfall, in mm a year, from which actual evaporation equals potential." range:"(0,"`
	BFIConstant  float64    `yaml:"bfi_constant" doc:"Constant of the equation for BFI from soil." range:"0,1"`
	BFIPerSoil   [5]float64 `yaml:"bfi_per_soil" doc:"Change in BFI for a catchment wholly of each WRAP soil class, 1 to 5."`
	ChalkBFI     float64    `yaml:"chalk_bfi" doc:"BFI of class 1 soil on chalk." range:"0,1"`
	ClayBFI      float64    `yaml:"clay_bfi" doc:"BFI of class 5 soil on Carboniferous limestone or on Oxford, Weald or London clay." range:"0,1"`
	Q95Factor    float64    `yaml:"q95_factor" doc:"Factor a in Q95 / mean flow = a BFI^b." range:"(0,1"`
	Q95Exponent  float64    `yaml:"q95_exponent" doc:"Exponent b in Q95 / mean flow = a BFI^b." range:"0,"`
	GravelQ95Min float64    `yaml:"gravel_q95_constant" doc:"Northern Ireland rule: Q95 over mean flow with no sand and gravel." range:"0,1"`
	GravelQ95Per float64    `yaml:"gravel_q95_slope" doc:"Northern Ireland rule: rise in Q95 over mean flow for a catchment wholly of sand and gravel." range:"0,1"`
}

// Validate checks the rules that span several coefficients.
func (j Jones) Validate() error {
	if j.WetSAARMM <= j.DrySAARMM {
		return errors.New("wet_saar_mm must be greater than dry_saar_mm")
	}
	for _, change := range j.BFIPerSoil {
		if bfi := j.BFIConstant + change; !(bfi >= 0 && bfi <= 1) {
			return errors.New("bfi_constant plus each of bfi_per_soil must lie between 0 and 1")
		}
	}
	if j.GravelQ95Min+j.GravelQ95Per > 1 {
		return errors.New("gravel_q95_constant plus gravel_q95_slope must not exceed 1, or Q95 would exceed the mean flow")
	}
	return nil
}

// RunoffMM returns rainfall less actual evaporation, and never less than zero.
// Jones reads actual evaporation off Figure 5.6, reconstructed here as a ratio
// to potential evaporation that rises in a straight line with rainfall.
func (j *Jones) RunoffMM(saarMM, petMM float64) float64 {
	wetness := min(1, max(0, (saarMM-j.DrySAARMM)/(j.WetSAARMM-j.DrySAARMM)))
	return max(0, saarMM-petMM*(j.DryRatio+wetness*(1-j.DryRatio)))
}

// BFI returns the base flow index from the shares of the five WRAP soil classes
// (§2.3.2.2). Chalk and clay are the shares of the catchment on those rocks.
// They count only as far as class 1 and class 5 soil can lie on them; where
// they account for the whole class, this is Jones's corrected equation.
func (j *Jones) BFI(soil [5]float64, chalk, clay float64) float64 {
	chalk = min(chalk, soil[0])
	clay = min(clay, soil[4])
	soil[0] -= chalk
	soil[4] -= clay
	bfi := j.BFIConstant
	for class, share := range soil {
		bfi += j.BFIPerSoil[class] * share
	}
	return bfi*(1-chalk-clay) + j.ChalkBFI*chalk + j.ClayBFI*clay
}

// Q95Ratio returns Q95 over the mean flow for a base flow index. It stands in
// for Figure 2.4.
func (j *Jones) Q95Ratio(bfi float64) float64 {
	return j.Q95Factor * math.Pow(bfi, j.Q95Exponent)
}

// GravelQ95Ratio returns Q95 over the mean flow by the rule for Northern
// Ireland (§5.2.3), from the share of the catchment on sand and gravel.
func (j *Jones) GravelQ95Ratio(gravel float64) float64 {
	return j.GravelQ95Min + j.GravelQ95Per*gravel
}

// BFIFromQ95Ratio is the inverse of [Jones.Q95Ratio], held within 0 to 1.
func (j *Jones) BFIFromQ95Ratio(ratio float64) float64 {
	return min(1, math.Pow(ratio/j.Q95Factor, 1/max(j.Q95Exponent, 1e-9)))
}
