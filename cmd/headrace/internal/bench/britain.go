//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
)

const (
	climate = `
  rainfall: "DATA/gb/rainfall.tif"
  evaporation: "DATA/gb/evaporation.tif"
  soil: "DATA/gb/soil.tif"
`
	britain = `inputs:
  dem: "DATA/gb/dem/*.tif"` + climate
)

func (b *bench) wales() {
	b.write("wales.yaml", `preset: uk-1987
crs: EPSG:27700
inputs:
  sites: "DATA/wales/sites.csv"
  catchments: "DATA/wales/catchments.geojson"`+climate)
	row("500 Welsh sites, with charts and report", "2 s, 300 MB", "%v", median(func() usage { return b.cold("wales.yaml") }))
}

// grass times r.watershed alone, on terrain that is already in its database.
func (b *bench) grass() {
	if _, err := exec.LookPath("grass"); err != nil {
		row("GRASS r.watershed -s", "", "not installed (Debian: grass-core, gdal-bin)")
		return
	}
	b.measure("gdalbuildvrt", append([]string{"dem.vrt"}, must(filepath.Glob(filepath.Join(b.data, "gb/dem/*.tif")))...)...)
	b.measure("grass", "-c", "dem.vrt", "-e", "location")
	module := func(args ...string) usage {
		return b.measure("grass", append([]string{"location/PERMANENT", "--exec"}, args...)...)
	}
	module("r.in.gdal", "input=dem.vrt", "output=dem")
	module("g.region", "raster=dem")
	u := module("r.watershed", "-s", "elevation=dem", "accumulation=area", "drainage=direction")
	b.grassSeconds = u.seconds
	row("GRASS r.watershed -s on the national terrain", "", "%v", u)
}

func (b *bench) againstGrass(seconds float64) string {
	if b.grassSeconds == 0 {
		return ""
	}
	return fmt.Sprintf(": %.1f times as fast as GRASS", b.grassSeconds/seconds)
}

func (b *bench) national() {
	b.write("certain.yaml", "discover: true\nuncertainty: {draws: 0}\n"+britain)
	b.write("britain.yaml", "discover: true\n"+britain)
	certain := b.cold("certain.yaml --workers 2")
	one := b.cold("britain.yaml --workers 1")
	two := b.cold("britain.yaml --workers 2")
	routing := two.stepSeconds["route"] + two.stepSeconds["accumulate"]
	row("Reading, routing and accumulating that terrain", "20 times", "%.3g s%s", routing, b.againstGrass(routing))
	row("Great Britain from cold, with the report", "4 times, 3,000 MB", "%v%s", two, b.againstGrass(two.seconds))
	row("The same on one worker", "1.7 times as long", "%v: %.2f times as long", one, one.seconds/two.seconds)
	row("The same without uncertainty", "it adds at most 25%", "%v: it adds %.0f%%", certain, 100*(two.seconds/certain.seconds-1))
	share := func(measure, target string, u usage) {
		row(measure, target, "%.3g s: %.1f%% of the first run", u.seconds, 100*u.seconds/two.seconds)
	}
	share("A refresh with nothing changed", "5%", b.headrace("run britain.yaml --out out"))

	b.write("redesign.yaml", "scenarios: [{name: flat, tariff: {price_per_mwh: 120}}]")
	share("One scenario with redesign", "20%", b.headrace("scenario out redesign.yaml --out redesign"))
	b.write("fixed.yaml", "scenarios: [{name: flat, redesign: false, sweep: {tariff.price_per_mwh: {from: 51, to: 150, step: 1}}}]")
	row("100 scenarios with fixed designs", "10 s", "%v", b.headrace("scenario out fixed.yaml --out fixed"))

	b.write("britain.yaml", "discover: true\ntariff: {price_per_mwh: 120}\n"+britain)
	share("A refresh with a new tariff", "", b.headrace("run britain.yaml --out out"))
}

func (b *bench) calibrate() {
	b.write("gauges.yaml", "crs: EPSG:27700\n"+britain+`  gauges: "DATA/gb/gauges.csv"
  flows: "DATA/gb/flows"
`)
	u := b.headrace("calibrate gauges.yaml --out calibration")
	row("Calibration on 671 gauges, once the terrain is routed", "60 s", "%.3g s", u.seconds-u.stepSeconds["route"])
}
