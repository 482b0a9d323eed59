package regional

import (
	"math"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
)

// along returns the catchment of a straight river where it drains areaKM2.
func along(basin int64, areaKM2 float64) Catchment {
	c := upland(areaKM2)
	c.Centroid.Lon += areaKM2 / 3000
	c.Outlet.Lon += areaKM2 / 1500
	c.Terrain.Basin, c.Terrain.Top, c.Terrain.TopEnd = basin, int32(1e6-1000*areaKM2), 1e6
	return c
}

// gaugeAt has factor times the flow that the model expects.
func gaugeAt(t *testing.T, id string, c Catchment, factor float64) Gauge {
	plain := estimate(t, estimator(t, settings("regional"), nil), c)
	c.ID, c.MeanFlowM3S, c.Q95M3S = id, factor*plain.MeanFlowM3S, factor*plain.Q95M3S
	return Gauge{Catchment: c}
}

func TestFlowRisesSmoothlyPastGauges(t *testing.T) {
	for _, factors := range [][2]float64{{1.15, 0.9}, {0.6, 1}, {1.5, 1.1}} {
		upper, lower := gaugeAt(t, "upper", along(1, 40), factors[0]), gaugeAt(t, "lower", along(1, 200), factors[1])
		e := estimator(t, settings("regional"), nil, upper, lower)
		last := estimate(t, e, along(1, 5))
		for area := 5 * 1.01; area < 500; area *= 1.01 {
			next := estimate(t, e, along(1, area))
			if rise := next.MeanFlowM3S / last.MeanFlowM3S; rise < 1 || rise > 1.025 {
				t.Fatalf("factors %v: 1%% more area at %.1f km² multiplies the flow by %.4f", factors, area, rise)
			}
			last = next
		}
		at := estimate(t, e, along(1, 40))
		near(t, "flow beside the gauge", at.MeanFlowM3S/upper.MeanFlowM3S, 1, 0.02)
		if at.Donors[0] != "upper" || at.Spread.High > 0.07 {
			t.Errorf("beside the gauge, the donors are %v and the spread %v", at.Donors, at.Spread)
		}
	}
}

func TestAWildGaugeDoesNotSpeakForItsNeighbours(t *testing.T) {
	gauges := []Gauge{gaugeAt(t, "reservoir", along(1, 40), 0.3)}
	for basin := range int64(4) {
		c := along(2+basin, 60)
		c.Centroid.Lat -= 0.6 + 0.1*float64(basin)
		gauges = append(gauges, gaugeAt(t, "natural", c, 1))
	}
	neighbour := along(9, 40)
	plain := estimate(t, estimator(t, settings("regional"), nil), neighbour)
	corrected := estimate(t, estimator(t, settings("regional"), nil, gauges...), neighbour)
	near(t, "the next river's flow", corrected.MeanFlowM3S/plain.MeanFlowM3S, 1, 0.02)
}

// Jones (1988), §2.3.2: a long record stands, and a short one gives the shape.
func TestASiteThatIsAGauge(t *testing.T) {
	record := flow.FromQ95(3, 0.9, 0.7)
	g := Gauge{Catchment: along(1, 40), Record: &record}
	g.ID, g.MeanFlowM3S, g.Q95M3S, g.BFI = "65001", 3, 0.9, 0.7
	site := along(1, 40)
	site.ID = g.ID
	long := estimate(t, estimator(t, settings("jones"), nil, g), site)
	near(t, "mean of a long record", long.MeanFlowM3S, 3, 1e-9)
	near(t, "Q95 of a long record", long.Q95M3S, 0.9, 1e-9)

	g.MeanFlowM3S, g.Q95M3S = math.NaN(), math.NaN()
	e := estimator(t, settings("jones"), nil, g)
	short := estimate(t, e, site)
	near(t, "mean of a short record", short.MeanFlowM3S, flow.MeanFlow(2200-480, 40), 1e-9)
	near(t, "Q95 of a short record", short.Q95M3S/short.MeanFlowM3S, 0.3, 1e-9)

	site.AreaKM2 = 400
	if namesake := estimate(t, e, site); long.Method != "gauged" || namesake.Method != "jones" {
		t.Errorf("the gauge has method %s, and its namesake %s", long.Method, namesake.Method)
	}
}
