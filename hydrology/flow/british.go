package flow

import (
	_ "embed"
	"encoding/json"
	"sync"
)

// british.json is written by pipeline/internal/fitcurves.
//
//go:embed british.json
var britishJSON []byte

type britishFit struct {
	Family  Family `json:"family"`
	Classes []struct {
		UpToBFI float64 `json:"up_to_bfi"`
		Seasons Seasons `json:"seasons"`
	} `json:"classes"`
}

var british = sync.OnceValue(func() *britishFit {
	var fit britishFit
	err := json.Unmarshal(britishJSON, &fit)
	if err == nil {
		err = fit.Family.Normalise()
	}
	if err != nil {
		panic("flow: the embedded british.json is damaged: " + err.Error())
	}
	for i := range fit.Classes {
		fit.Classes[i].Seasons.Balance()
	}
	return &fit
})

// BritishFamily returns type curves fitted to British daily records, which
// stand in for those of Jones (1988, Figure 2.4). Do not modify them.
func BritishFamily() *Family { return &british().Family }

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

// FromQ95 returns the regime of a British river with the given mean flow, Q95
// and base flow index. Q95 sets the shape of the curve, and BFI its seasons.
func FromQ95(meanM3S, q95M3S, bfi float64) Regime {
	return Regime{
		Annual:  BritishFamily().Curve(Shape{MeanM3S: meanM3S, Q95M3S: q95M3S}),
		Seasons: BritishSeasons(bfi),
	}
}
