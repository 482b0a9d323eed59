package deployment

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

func day(text string) time.Time {
	parsed, _ := time.Parse(time.DateOnly, text)
	return parsed
}

func rate(from, to string, aboveKW, upToKW, perMWh float64) Rate {
	return Rate{From: day(from), To: day(to), AboveKW: aboveKW, UpToKW: upToKW, PerMWh: perMWh}
}

func describe(calendar []Terms) string {
	var parts []string
	for _, terms := range calendar {
		text := dateText(terms.From)
		for _, band := range terms.Bands {
			text += fmt.Sprintf(" %.6g", *band.PricePerMWh)
			if band.ToKW != nil {
				text += fmt.Sprintf("<%g", *band.ToKW)
			}
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "; ")
}

func rowName(i int) string { return fmt.Sprint("row ", i) }

func TestCalendarFollowsBandsThatChangeOnTheirOwnDates(t *testing.T) {
	rates := []Rate{
		rate("2031-03-15", "2031-12-31", 100, 500, 70),
		rate("2030-04-01", "2030-09-30", 0, 500, 60),
		rate("2030-10-01", "2031-12-31", 0, 100, 90),
		rate("2030-10-01", "2030-12-31", 100, 500, 50),
		rate("2031-01-01", "2031-03-14", 100, 500, 50),
	}
	if i, err := CheckRates(rates, rowName); err != nil {
		t.Fatal(i, err)
	}
	got := describe(Calendar(rates, 0, day("2030-01-01"), day("2040-01-01")))
	if want := "2030-01-01; 2030-04-01 60<500; 2030-10-01 90<100 50<500; 2031-03-15 90<100 70<500; 2032-01-01"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDegressionCompoundsFromTheFirstDateOfARate(t *testing.T) {
	rates := []Rate{rate("2030-04-01", "", 0, math.Inf(1), 100)}
	got := describe(Calendar(rates, 0.1, day("2031-06-01"), day("2034-01-01")))
	if want := "2031-06-01 90; 2032-04-01 81; 2033-04-01 72.9"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFaultyRatesAreNamed(t *testing.T) {
	first := rate("2030-01-01", "2030-12-31", 0, 100, 1)
	for want, rates := range map[string][]Rate{
		"1: starts on 2031-01-02, which leaves a gap after row 0": {first, rate("2031-01-02", "", 0, 100, 1)},
		"1: overlaps row 0: on 2030-12-31":                        {first, rate("2030-12-31", "", 0, 100, 1)},
		"1: overlaps row 0: on 2030-01-01":                        {first, rate("2030-01-01", "2030-12-31", 50, 500, 1)},
		"1: leaves a gap from 100 to 200 kW":                      {first, rate("2030-01-01", "2030-12-31", 200, 500, 1)},
		"1: ends on 2030-12-31, before":                           {first, rate("2031-01-01", "2030-12-31", 0, 100, 1)},
		"1: has a band that ends at 100":                          {first, rate("2031-01-01", "", 100, 100, 1)},
		"2: starts on 2030-08-01, which leaves a gap after row 1": {first, rate("2030-01-01", "2030-06-30", 100, 500, 1), rate("2030-08-01", "2030-12-31", 100, 500, 1)},
	} {
		i, err := CheckRates(rates, rowName)
		if got := fmt.Sprintf("%d: %v", i, err); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
