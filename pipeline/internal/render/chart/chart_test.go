package chart

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		value, step float64
		want        string
	}{{1234567, 100, "1,234,567"}, {0.30000000000000004, 0.1, "0.3"}, {-2500.5, 0.5, "−2,500.5"}, {-1e-12, 1, "0"}, {0.002, 0.001, "0.002"}} {
		if got := formatNumber(c.value, c.step); got != c.want {
			t.Errorf("number(%g, %g) = %s, want %s", c.value, c.step, got, c.want)
		}
	}
}

func TestAxesHoldTheirData(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		var e extent
		for range 1 + rng.IntN(2) {
			e.add(math.Pow(10, float64(rng.IntN(24)-12)) * float64(1+rng.IntN(9)))
		}
		low, high, ticks := logTicks(e)
		if low <= 0 || low > e.low*(1+1e-9) || high < e.high || low >= high || len(ticks) > 15 {
			t.Fatalf("a log axis for %v runs from %g to %g with %d ticks", e, low, high, len(ticks))
		}
		e.add(-e.low * float64(rng.IntN(2)))
		low, high, ticks = linearTicks(e)
		if slack := (high - low) * 1e-6; low > e.low+slack || high < e.high-slack || len(ticks) < 3 || len(ticks) > 11 {
			t.Fatalf("an axis for %v runs from %g to %g with %d ticks", e, low, high, len(ticks))
		}
	}
}

func TestEveryStyleSurvivesUnusableValues(t *testing.T) {
	values := []float64{0, -1, math.NaN(), math.Inf(1), 0.01, 30}
	for _, log := range []bool{false, true} {
		c := Chart{Title: `a "b" <c>`, X: Axis{Log: log}, Y: Axis{Label: "Flow (m³/s)", Log: log}, Small: true}
		for _, style := range []Style{Line, Points, Columns, Guide} {
			c.Series = append(c.Series, Series{strings.Repeat("long ", 500), style, values, values, Band{values, values, values}})
		}
		content := envtest.Must(c.SVG())(t)
		if text := svgText(t, content); !strings.Contains(text, c.Title) || !strings.Contains(text, "…") || strings.Contains(string(content), "NaN") {
			t.Errorf("log %v: the chart says %s", log, text)
		}
	}
	if _, err := (Chart{Series: []Series{{X: values}}}).SVG(); err == nil {
		t.Error("a series with X and no Y was drawn")
	}
}
