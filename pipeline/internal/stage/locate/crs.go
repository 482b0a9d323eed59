package locate

import (
	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// resolveCRS returns the CRS of a survey's results. It is the setting crs, or
// else the first known system of the inputs given, or else that of the gauges.
// This is the only place where it is decided.
func resolveCRS(s *configs.Survey, inputs ...crs.CRS) (crs.CRS, error) {
	stated, err := input.SurveyCRS(s)
	if err != nil || stated.Known() {
		return stated, err
	}
	for _, system := range inputs {
		if system.Known() {
			return system, nil
		}
	}
	for _, req := range []Request{RainGaugesRequest(s), GaugesRequest(s)} {
		// The stage that uses the table reports its faults and notices.
		t, _ := readListed(input.NewReader(s), req)
		if system := t.system(); system.Known() {
			return system, nil
		}
	}
	return crs.CRS{}, nil
}

// RainGaugesRequest names a survey's table of rain gauges.
func RainGaugesRequest(s *configs.Survey) Request {
	return Request{Setting: "inputs.rain_gauges", Input: s.Inputs.RainGauges}
}

// GaugesRequest names a survey's table of river gauges.
func GaugesRequest(s *configs.Survey) Request {
	return Request{Setting: "inputs.gauges", Input: s.Inputs.Gauges, Catchments: s.Inputs.GaugeCatchments}
}
