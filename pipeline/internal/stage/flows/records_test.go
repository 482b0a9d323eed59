package flows

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// steady returns eleven years of one mean, at a gauge with no flows in its table.
func steady(areaKM2, mean float64) envtest.Files {
	files := recorded(11, func(int) float64 { return mean })
	files["g.csv"] = gaugeHeader + fmt.Sprintf("observed_mean_flow_m3s\ng,305000,305000,%g,2000,500,1,\n", areaKM2)
	return files
}

// 1,500 mm a year is 4.107 mm a day, and on 400 km² it is 19.01 m³/s or 671.4 ft³/s.
// On 86.4 km², mm a day and m³/s are the same number.
func TestUnstatedUnitIsTestedAgainstRainfallAndArea(t *testing.T) {
	for unit, mean := range map[string]float64{"m3/s": 19.01, "l/s": 19010, "cfs": 671.4, "mm/d": 4.107} {
		gauges, notices := load(t, withRecords(`""`), steady(400, mean), nil)
		stagetest.Within(t, unit, gauges[0].MeanFlowM3S, 19.01, 0.01)
		stagetest.Says(t, unit, notices, "flows were taken as "+unit+", the only unit")
	}
	for _, c := range []struct {
		areaKM2, mean float64
		want          string
	}{{86.4, 4.107, "in m3/s and mm/d alike; set inputs.flows.units"}, {400, 0.5, "in none is the mean"}} {
		files := steady(c.areaKM2, c.mean)
		gauges, _ := load(t, withRecords(`""`), files, nil)
		stagetest.Says(t, "the fault", gauges[0].Fault, c.want)
		gauges, _ = load(t, withRecords("mm/d"), files, nil)
		stagetest.Within(t, "the mean with that setting", gauges[0].MeanFlowM3S, c.mean*c.areaKM2/86.4, 0.001)
	}
}

func TestNoticesOfARecordReachTheSitesThatDrawOnIt(t *testing.T) {
	s, notices := estimated(t, withRecords(`""`), steady(50, 2380), upland())
	stagetest.Says(t, "the notices", notices, "g.csv: no unit is stated, so flows were taken as l/s")
	stagetest.Says(t, "the warnings", s.Warnings, "gauge g: g.csv: no unit is stated")
}

func TestRecordThatLacksASeason(t *testing.T) {
	without := func(days string) envtest.Files {
		files := steady(50, 2)
		files["flows/g.csv"] = regexp.MustCompile(days+`-.*\n`).ReplaceAllString(files["flows/g.csv"], "")
		return files
	}
	files := without(`\d{4}-(12|01)`)
	gauges, _ := load(t, withRecords("m3/s"), files, nil)
	stagetest.Says(t, "the fault", gauges[0].Fault, "few or no flows in January, December")
	stagetest.Says(t, "the cure", gauges[0].Fault, "observed_mean_flow_m3s")

	files["g.csv"] = strings.TrimSpace(files["g.csv"]) + "2.2"
	s, _ := estimated(t, withRecords("m3/s"), files, upland())
	gauges, _ = load(t, withRecords("m3/s"), files, nil)
	stagetest.Near(t, "the mean after the cure", gauges[0].MeanFlowM3S, 2.2)
	stagetest.Says(t, "the warnings", s.Warnings, "the record of gauge g is not used: g.csv: the record lacks a season")

	gauges, notices := load(t, withRecords("m3/s"), without(`200[0-7]-12`), nil)
	stagetest.Says(t, "the notices", notices, "only its 3 whole water year(s)")
	stagetest.Within(t, "the mean of those years", gauges[0].Summary.Regime.Annual.Mean(), 2, 0.001)
}

func TestDryRiverIsDry(t *testing.T) {
	files := steady(50, 0)
	_, _, err := newStage(t, withRecords(`""`), files)
	stagetest.Says(t, "the error", err, "the river never flows in this record of 4017 days")

	files["g.csv"] += "wet,335000,305000,50,2000,500,1,2\n"
	at := upland()
	at.Easting = 305000
	at.Northing = 305000
	s, _ := estimated(t, withRecords(`""`), files, at)
	stagetest.Says(t, "a site at the gauge", s.Detail, "never flows in the record of gauge g")
}
