package report

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// smallFolder holds five schemes, on a square of 20 km with the third at its middle.
// The figures that the tests expect are sums of these rows.
func smallFolder(t testing.TB) result {
	base := []tables.Scheme{
		placed(newRow("base", "001", "Glyndŵr Falls", "North", 0.12, 1000), 3000, 16000),
		placed(newRow("base", "002", hostile, hostile, 0.08, 200), 15000, 15000),
		placed(newRow("base", "003", "Middle Mill", "North", 0.06, 3000), 10000, 10000),
		placed(newRow("base", "004", "Near Miss", "South", 0.0599, 40), 5000, 4000),
		placed(newRow("base", "005", "", "South", math.NaN(), 60), 16000, 3000),
	}
	folder := resultFolder(t, append(base[:5:5],
		placed(newRow(hostile, "004", "Near Miss", "South", 0.2, 500), 5000, 4000),
		placed(newRow(hostile, "003", "Middle Mill", "North", 0.1, 4500), 10000, 10000),
	))
	addGround(t, folder, 20000, 100, 50)
	addCurvesTable(t, folder, base)
	writeTable(t, folder, tables.Funnel, []tables.FunnelRow{
		{Scenario: "base", Potential: tables.Potential{Stage: tables.Gross, CapacityKW: 90e3, EnergyMWh: 780e3}},
		{Scenario: "base", Potential: tables.Potential{Region: "North", Stage: tables.Gross, CapacityKW: 1, EnergyMWh: 1}},
		{Scenario: "base", Potential: tables.Potential{Stage: tables.Technical, CapacityKW: 4300, EnergyMWh: 17200}},
	})
	writeTable(t, folder, tables.Accuracy, []tables.AccuracyRow{
		{Method: "regional", Gauges: 600, Validation: "whole areas held out", Energy: math.NaN(), MeanFlow: 0.083, Q50: 0.12, Q95: 0.25},
	})
	return folder
}

func TestPageInChromium(t *testing.T) {
	b := startBrowser(t)
	small := smallFolder(t)
	envtest.Check(t, write(t.Context(), small, standardLimits))
	run := func(name string, folder result, test func()) {
		t.Run(name, func(t *testing.T) {
			b.t = t
			b.open(folder.dir)
			test()
		})
	}

	run("opens with the answer", small, func() {
		b.expect("#lede", "3 schemes would earn a return of at least 6% a year.")
		b.expect(".totals", "4.2 MW Likely range 3.36 to 5.04 MW")
		b.expect("#total-mwh", "16.8 GWh a year")
		b.expect("#total-cost", "£8.4 million")
		b.expect("#curve", "Cumulative capacity (MW)")
		b.expect("#regions-rows tr", "North 2 4 16 £8 million")
		b.expect("#funnel-rows", "780 90 Technical")
		b.expect("#rejections", "Head under 2 m 7")
		b.expect("#accuracy", "Mean flow within 8.3%")
		b.expect("#assumptions", "Discount rate 6%")
		b.expect("#credits", "Other inputs rain.tif")
		b.expect("#caveat", "both count")
		b.expect("#omitted", "")
	})
	run("slider", small, func() {
		before := b.eval(`$("#map").toDataURL()`)
		b.press("#hurdle", "ArrowRight")
		b.expect("#lede", "2 schemes would earn a return of at least 6.25%")
		b.expect("#total-kw", "1.2 MW")
		b.expect("#table-count", "1 to 2 of 2 schemes")
		b.expect("#regions-rows tr", "North 1 1 4 £2 million")
		if b.eval(`$("#map").toDataURL()`) == before {
			b.t.Error("the map did not change")
		}
		b.press("#hurdle", "Home")
		b.expect("#total-kw", "4.24 MW")
		b.press("#below", " ")
		b.expect("#table-rows tr:last-child", "5 005 South Pelton 100.0 60 240 120 – none")
		b.press("#hurdle", "End")
		b.expect("#lede", "No scheme")
	})
	run("picker", small, func() {
		b.press("#picker", "ArrowDown")
		b.expect("#total-kw", "5 MW")
		b.expect("#table-rows tr", "1 Near Miss")
		b.expect("#scenario-rows [aria-current]", "2 5 20 £10 million £2.5 million")
		b.press("#scenario-rows button", "Enter")
		b.expect("#total-kw", "4.2 MW")
	})
	run("table", small, func() {
		b.press("#table-head :nth-child(6) button", "Enter")
		b.expect("#table-rows tr", "Middle Mill")
		b.press("#table-head :nth-child(6) button", "Enter")
		b.expect("#table-rows tr", "Pelton 100.0 200 800")
		b.press("#search", strings.Split("glyndwr north", "")...)
		b.expect("#table-count", "1 to 1 of 1 scheme")
		b.press("#search", "x")
		b.expect("#table-count", "No scheme matches.")
	})
	run("map", small, func() {
		b.expect("#card-name", "Glyndŵr Falls")
		b.drag("#map", [2]float64{}, [2]float64{})
		b.expect("#card-name", "Middle Mill")
		b.expect("#card-fdc", "River flow (m³/s)")
		b.expect("#card-costs", "Pipeline 75% £4.5 million")
		scale := b.text("#map-scale")
		b.press("#map", "+", "+", "+")
		if b.text("#map-scale") == scale {
			b.t.Errorf("the scale stayed at %s", scale)
		}
		b.press("#map", "Home", "ArrowLeft", "ArrowLeft", "ArrowUp", "ArrowUp", "Enter")
		b.expect("#card-name", "Glyndŵr Falls")
		b.press("#map", "Home")
		b.drag("#map", [2]float64{0, 50}, [2]float64{120, 50})
		b.drag("#map", [2]float64{120, 0}, [2]float64{120, 0})
		b.expect("#card-name", "Middle Mill")
	})
	run("a user's text stays text", small, func() {
		b.press("#table-rows tr:nth-child(2) button", "Enter")
		for _, selector := range []string{"h1", "#card-name", "#table-rows", "#regions-rows", "#scenario-rows", "#curve-key", "#credits", "#notices"} {
			b.expect(selector, hostile)
		}
		if got := b.eval(`[window.hacked, document.images.length, document.scripts.length]`); got != ",1,2" {
			b.t.Errorf("hacked, images and scripts are %s", got)
		}
	})

	unplaced := resultFolder(t, []tables.Scheme{newRow("base", "a", "Nowhere", "", 0.1, 100)})
	envtest.Check(t, write(t.Context(), unplaced, standardLimits))
	run("no coordinates", unplaced, func() {
		b.expect(".frame", "")
		b.expect("#regions", "")
		b.expect("#card-name", "Nowhere")
	})

	empty := resultFolder(t, nil)
	envtest.Check(t, write(t.Context(), empty, standardLimits))
	run("no schemes", empty, func() {
		b.expect("#lede", "No scheme")
		if text := b.eval(`$("main").innerHTML`); strings.Contains(text, "NaN") || strings.Contains(text, "undefined") {
			b.t.Error("the page shows NaN or undefined")
		}
	})

	crowded := resultFolder(t, randomRows(100, 100))
	l := standardLimits
	l.scenarios, l.rowsRead, l.rowsListed, l.firstListed = 90, 300, 140, 100
	envtest.Check(t, write(t.Context(), crowded, l))
	run("too much to list", crowded, func() {
		b.expect("#omitted", "lists only the best 50 of this scenario’s 100 schemes")
		b.expect("#scenarios", "10 more scenarios are left out")
		b.press("#hurdle", "Home")
		b.expect("#lede", "61 schemes") // 100 exp(-0.5) have an IRR above zero
		b.press("#next", "Enter", "Enter", "Enter")
		b.expect("#table-count", "41 to 50 of 50 schemes")
		b.press("#picker", "End")
		b.expect("#lede", "100 schemes")
		b.expect("#omitted", "it has no list")
	})
}

// nationalFolder has as much ground as a survey of Great Britain.
func nationalFolder(t testing.TB, scenarios, each int) result {
	schemes := randomRows(scenarios, each)
	folder := resultFolder(t, schemes)
	addGround(t, folder, 400e3, 2400, 60_000)
	addCurvesTable(t, folder, schemes[:each])
	return folder
}

// BenchmarkOpen times a national report from the request to the first complete view.
func BenchmarkOpen(b *testing.B) {
	chromium := startBrowser(b)
	folder := nationalFolder(b, 3, 10_000)
	envtest.Check(b, write(b.Context(), folder, standardLimits))
	for b.Loop() {
		chromium.call("Page.navigate", object{"url": "about:blank"}, nil)
		chromium.open(folder.dir)
	}
	info, err := os.Stat(filepath.Join(folder.dir, Name))
	envtest.Check(b, err)
	b.ReportMetric(float64(info.Size())/1e6, "MB")
}
