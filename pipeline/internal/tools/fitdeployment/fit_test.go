package main

import (
	"testing"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise/forecast"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The history is the model's own, in which the industry's limit binds at first and uptake later.
func TestFitRecoversKnownSettings(t *testing.T) {
	stock := &forecast.Stock{
		Sites:      make([]forecast.Site, 1),
		HurdleRate: 0.08,
		Periods: []forecast.Period{{
			From:    time.Date(2030, time.January, 1, 0, 0, 0, 0, time.UTC),
			Schemes: []forecast.Scheme{{Offer: deployment.Offer{CapacityKW: 300_000, IRR: 0.13}}},
		}},
	}
	settings := &configs.Deployment{
		FirstYear:      2030,
		LastYear:       2037,
		UptakePerPoint: new(0.02),
		LeadYears:      new(1.0),
		Industry:       &configs.Industry{StartMWPerYear: 6, Growth: new(0.4)},
	}
	var addedMW []float64
	for _, year := range envtest.Must(stock.Forecast(t.Context(), 1, "known", settings, configs.Uncertainty{}))(t) {
		addedMW = append(addedMW, year.AddedCapacityKW/1e3)
	}
	settings.Industry = nil
	settings.UptakePerPoint = new(1.0)
	got := envtest.Must(fit(t.Context(), 2, stock, settings, addedMW))(t)
	if got.UptakePerPoint != 0.02 || got.StartKWPerYear != 6000 || got.Growth != 0.4 {
		t.Errorf("the fit is %+v", got)
	}
}
