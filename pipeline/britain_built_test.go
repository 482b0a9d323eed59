package pipeline_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// builtStation is a real station of up to 5 MW.
type builtStation struct {
	at orb.Point
	// committed is the year whose tariff it is taken to have had.
	committed int
}

// stationsSince2010 dates each station two years before it ran, which is as long as
// it could keep a rate while it was built, but within the life of the tariff.
func stationsSince2010(t *testing.T) (stations []builtStation) {
	const firstYear, lastYear, leadYears = 2010, 2018, 2
	list := envtest.Must(table.Read(envtest.RealData(t, "gb/plants-all.csv"), table.Options{}))(t)
	for row := range list.Len() {
		number := func(column string) float64 { return envtest.Must(list.Number(row, list.Column(column)))(t) }
		yearText, _, _ := strings.Cut(list.Text(row, list.Column("commissioned")), "-")
		year, _ := strconv.Atoi(yearText) // A station with no date is an old one.
		if year >= firstYear && number("capacity_kw") <= 5000 {
			committed := min(max(year-leadYears, firstYear), lastYear)
			stations = append(stations, builtStation{at: orb.Point{number("easting"), number("northing")}, committed: committed})
		}
	}
	return stations
}

// feedInTariff returns a scenario, named after the year, with the generation and
// export rates of its 1 July.
func feedInTariff(t *testing.T, year int) string {
	const poundsPerMWh = 10 // for each penny a kWh
	day := time.Date(year, time.July, 1, 0, 0, 0, 0, time.UTC)
	rates := envtest.Must(table.Read(envtest.RealData(t, "gb/feed-in-tariff.csv"), table.Options{}))(t)
	var bands []string
	var export float64
	for row := range rates.Len() {
		date := func(column string) time.Time { return envtest.Must(rates.Date(row, rates.Column(column)))(t) }
		number := func(column string) float64 { return envtest.Must(rates.Number(row, rates.Column(column)))(t) }
		if !day.Before(date("eligible_from")) && !day.After(date("eligible_to")) {
			bands = append(bands, fmt.Sprintf("{to_kw: %g, price_per_mwh: %g}", number("up_to_kw"), poundsPerMWh*number("generation_p_per_kwh_2020")))
			export = poundsPerMWh * number("export_p_per_kwh_2020")
		}
	}
	const scenario = "{name: '%d', tariff: {price_year: 2020, price_per_mwh: %g, premium: {term_years: 20, bands: [%s]}}}"
	return fmt.Sprintf(scenario, year, export, strings.Join(bands, ", "))
}

// What was built must have looked worth building. The figures are those of
// docs/evidence/great-britain.md.
func TestBuiltStationsLookedViable(t *testing.T) {
	skipUnlessNational(t)
	stations := stationsSince2010(t)
	scenarios := map[int]string{}
	for _, s := range stations {
		scenarios[s.committed] = feedInTariff(t, s.committed)
	}
	list := strings.Join(slices.Sorted(maps.Values(scenarios)), ", ")
	s := envtest.Must(britishSurvey(t).With("{uncertainty: {draws: 0}, discovery: {outlines: false}, scenarios: [" + list + "]}"))(t)
	s.Inputs.Plants = configs.Input{}
	result := runSurvey(t, s, pipeline.RunOptions{Until: "select"})

	reaches := map[string][]orb.Geometry{}
	for _, scheme := range readRows[foundScheme](t, result.Dir, "schemes") {
		if scheme.NPV > 0 {
			reaches[scheme.Scenario] = append(reaches[scheme.Scenario], scheme.line(t))
		}
	}
	grid := envtest.Must(crs.FromEPSG(27700))(t)
	const nearM, movedM = 1000, 8000
	moves := []orb.Point{{movedM, 0}, {-movedM, 0}, {0, movedM}, {0, -movedM}}
	var found, foundMoved int
	for _, station := range stations {
		index := proximity.NewIndex(reaches[fmt.Sprint(station.committed)], grid)
		if _, m := index.Nearest(station.at); m <= nearM {
			found++
		}
		for _, move := range moves {
			if _, m := index.Nearest(orb.Point{station.at[0] + move[0], station.at[1] + move[1]}); m <= nearM {
				foundMoved++
			}
		}
	}
	movedPercent := math.Round(100 * float64(foundMoved) / float64(len(moves)*len(stations)))
	if len(stations) != 49 || found != 39 || movedPercent != 50 {
		t.Errorf("%d of %d stations have a viable scheme within 1 km, and %g%% of the moved points; the docs give 39 of 49 and 50%%", found, len(stations), movedPercent)
	}
}
