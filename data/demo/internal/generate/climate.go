package main

import "math"

// makeRainfall returns mm a year. It rises with the height of the land around,
// and falls in the lee of hills that stand to the south-west.
func makeRainfall(land *field) *field {
	showers := noise(10, 9000, 2)
	return newField(1000, func(x, y float64) float64 {
		height := max(0, land.mean(x-600, y+600, 1500))
		shelter := 0.0
		for upwindM := 3000.0; upwindM <= 15000; upwindM += 3000 {
			shelter += max(0, land.mean(x-0.87*upwindM, y+0.5*upwindM, 1500)) / 5
		}
		return math.Round((1400 + 3.6*height) * math.Exp(-shelter/1500) * (1 + 0.06*showers(x, y)))
	})
}

// makeEvaporation returns potential evaporation in mm a year, less on the cool, cloudy tops.
func makeEvaporation(land *field) *field {
	return newField(2000, func(x, y float64) float64 {
		return math.Round(545 - 0.2*max(0, land.mean(x, y, 1000)) + 15*y/depthM)
	})
}

// makeSoil returns winter rain acceptance classes, from 1 on free-draining low
// ground to 5 on peat and mountain, and 0 at sea.
func makeSoil(land *field) *field {
	drift := noise(11, 2500, 3)
	return newField(250, func(x, y float64) float64 {
		height := land.at(x, y)
		if land.mean(x, y, 250) <= -drownedM+1 {
			return 0
		}
		wetness := height/420 + 0.6*drift(x, y) + 0.5*(0.2-min(land.slope(x, y), 0.4))
		for class, limit := range []float64{0.05, 0.5, 0.65, 0.85} {
			if wetness < limit {
				return float64(class + 1)
			}
		}
		return 5
	})
}
