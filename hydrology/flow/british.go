package flow

import (
	_ "embed"
	"encoding/json"
	"errors"
	"sync"
)

// british.json is written by pipeline/internal/fitcurves.
//
//go:embed british.json
var britishJSON []byte

type britishFit struct {
	Family  Family `json:"family"`
	Wet     Family `json:"wet"`
	Dry     Family `json:"dry"`
	Classes []struct {
		UpToBFI float64 `json:"up_to_bfi"`
		Seasons Seasons `json:"seasons"`
	} `json:"classes"`
}

var british = sync.OnceValue(func() *britishFit {
	var fit britishFit
	err := json.Unmarshal(britishJSON, &fit)
	if err == nil {
		err = errors.Join(fit.Family.Normalise(), fit.Wet.Normalise(), fit.Dry.Normalise())
	}
	if err != nil {
		panic("flow: the embedded british.json is damaged: " + err.Error())
	}
	for i := range fit.Classes {
		fit.Classes[i].Seasons.Balance()
	}
	return &fit
})

// BritishFamily returns type curves fitted to all British daily records. Do not
// modify them.
func BritishFamily() *Family { return &british().Family }

// BritishCurve stands in for the type curves that Jones chooses by rainfall as
// well as low flow (1988, §2.3.2.2 and Figure 2.4). One family was fitted to
// catchments with over 1,000 mm of rain a year and one to the rest, and they are
// blended from 800 to 1,200 mm. A rainfall of NaN takes the wet one, since most
// hydropower sites are in the uplands.
func BritishCurve(s Shape, saarMM float64) Curve {
	const dryMM, wetMM = 800, 1200
	c := british().Wet.Curve(s)
	if saarMM < wetMM {
		dryness := min(1, (wetMM-saarMM)/(wetMM-dryMM))
		for k, dry := range british().Dry.Curve(s) {
			c[k] += dryness * (dry - c[k])
		}
		c.settle()
	}
	return c
}

// BritishSeasons returns the shared seasons of British rivers with a similar
// base flow index. Groundwater delays the year's peak and its low.
func BritishSeasons(bfi float64) *Seasons {
	classes := british().Classes
	i := 0
	for i < len(classes)-1 && bfi > classes[i].UpToBFI {
		i++
	}
	return &classes[i].Seasons
}

// FromQ95 returns the regime of an upland British river with the given mean flow, Q95
// and base flow index. Q95 sets the shape of the curve, and BFI its seasons.
func FromQ95(meanM3S, q95M3S, bfi float64) Regime {
	return Regime{
		Annual:  british().Wet.Curve(Shape{MeanM3S: meanM3S, Q95M3S: q95M3S}),
		Seasons: BritishSeasons(bfi),
	}
}
