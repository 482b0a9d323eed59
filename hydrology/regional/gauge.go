package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// Gauge is a catchment whose flows have been measured. The BFI, MeanFlowM3S and
// Q95M3S of its Catchment are the observed ones, and any of them may be NaN.
type Gauge struct {
	Catchment
	// Group names the gauges that are held out together, such as those of one basin.
	Group string
	// Q5M3S helps to shape the curve of a gauge with no record; 0 or NaN if unknown.
	Q5M3S float64
	// Record is the observed regime, if the record is long enough to give the
	// curve's shape. MeanFlowM3S is NaN if it is too short to give the mean.
	Record *flow.Regime
	// Influenced marks a gauge that is known to be regulated or fed from outside
	// its catchment, so that it counts for little.
	Influenced bool
}

// Ungauged returns the gauge's catchment without what was observed.
func (g *Gauge) Ungauged() Catchment {
	c := g.Catchment
	c.ID = ""
	c.BFI = math.NaN()
	c.MeanFlowM3S = math.NaN()
	c.Q95M3S = math.NaN()
	return c
}

// observed returns the gauge's indices. Where there is no record, the median is
// that of the family's curve through Q95 and Q5.
func (g *Gauge) observed(family *flow.Family) indices {
	v := indices{
		targetRunoff: runoffIndex(flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2)),
		targetBFI:    bfiIndex(g.BFI),
		targetQ95:    q95Index(g.Q95M3S / g.MeanFlowM3S),
		targetQ50:    math.NaN(),
	}
	switch {
	case g.Record != nil:
		c := &g.Record.Annual
		v[targetQ95] = q95Index(c.Q95() / c.Mean())
		v[targetQ50] = c.Q50() / c.Mean()
	case g.Q5M3S > 0 && known(v[targetQ95]):
		c := family.Curve(flow.Shape{MeanM3S: g.MeanFlowM3S, Q95M3S: g.Q95M3S, Q5M3S: g.Q5M3S})
		v[targetQ50] = c.Q50() / g.MeanFlowM3S
	}
	return v
}

// Curve returns the gauge's duration curve: that of its record or, failing
// that, the British type curve through its statistics. It returns false for a
// gauge without a mean flow and Q95.
func (g *Gauge) Curve() (flow.Curve, bool) {
	switch {
	case !known(g.MeanFlowM3S + g.Q95M3S):
		return flow.Curve{}, false
	case g.Record != nil:
		return g.Record.Annual.Scaled(g.MeanFlowM3S / g.Record.Annual.Mean()), true
	}
	return flow.BritishFamily().Curve(flow.Shape{
		MeanM3S: g.MeanFlowM3S,
		Q95M3S:  g.Q95M3S,
		Q5M3S:   g.Q5M3S,
	}), true
}
