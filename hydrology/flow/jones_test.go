package flow

import (
	"math"
	"slices"
	"testing"
)

var jones = Jones{
	DrySAARMM: 500, DryRatio: 0.88, WetSAARMM: 1100,
	BFIConstant: 0.6, BFIPerSoil: [5]float64{0.23, -0.03, -0.12, -0.17, -0.20}, ChalkBFI: 0.9, ClayBFI: 0.2,
	Q95Factor: 0.396, Q95Exponent: 1.17, GravelQ95Min: 0.078, GravelQ95Per: 0.55,
}

// Worked by hand from Jones (1988), §2.3.1.
func TestWaterBalance(t *testing.T) {
	near(t, "wet runoff", jones.RunoffMM(2000, 450), 1550, 1e-9)
	near(t, "middling runoff", jones.RunoffMM(800, 500), 800-470, 1e-9)
	near(t, "arid runoff", jones.RunoffMM(300, 900), 0, 0)
	near(t, "mean flow", MeanFlow(1000, 31.536), 1, 1e-12)
	near(t, "runoff", RunoffMM(1, 31.536), 1000, 1e-9)
}

// With omega 2, Fu's equation leaves hypot(P, Ep) - Ep.
func TestBudyko(t *testing.T) {
	near(t, "runoff", BudykoRunoffMM(400, 300, 2), 200, 1e-9)
	near(t, "runoff without rain", BudykoRunoffMM(0, 300, 2), 0, 0)
}

// The three equations of Jones (1988), §2.3.2.2, written out.
func TestBFI(t *testing.T) {
	s := [5]float64{0.3, 0.1, 0.15, 0.2, 0.25}
	near(t, "plain", jones.BFI(s, 0, 0), 0.6+0.23*s[0]-0.03*s[1]-0.12*s[2]-0.17*s[3]-0.2*s[4], 1e-12)
	near(t, "chalk", jones.BFI(s, 0.5, 0), (0.6-0.03*s[1]-0.12*s[2]-0.17*s[3]-0.2*s[4])*0.7+0.9*s[0], 1e-12)
	near(t, "clay", jones.BFI(s, 0, 0.5), (0.6+0.23*s[0]-0.03*s[1]-0.12*s[2]-0.17*s[3])*0.75+0.2*s[4], 1e-12)
	near(t, "Northern Ireland, 20% gravel", jones.GravelQ95Ratio(0.2), (0.55*20+7.8)/100, 1e-12)
}

// Jones (1988), Tables 4.5 and A2.2: BFI, and Q95 in per cent of the mean. The
// relation was fitted on modern records, not on these.
func TestQ95AgainstJones(t *testing.T) {
	var misses []float64
	for _, row := range [][2]float64{
		{0.21, 5.9}, {0.28, 9.6}, {0.39, 13.3}, {0.47, 16.6}, {0.67, 25.4}, {0.87, 37.3},
		{0.20, 4.5}, {0.53, 16}, {0.29, 8}, {0.73, 32}, {0.41, 11}, {0.41, 12},
		{0.74, 25}, {0.39, 11}, {0.55, 18}, {0.47, 15}, {0.39, 12},
	} {
		misses = append(misses, math.Abs(100*jones.Q95Ratio(row[0])-row[1]))
	}
	checkMisses(t, misses, 1.5, 4.6)
}

// checkMisses holds the figures that the manual gives, to their rounding.
func checkMisses(t *testing.T, misses []float64, median, worst float64) {
	t.Helper()
	slices.Sort(misses)
	t.Logf("median miss %.1f points, worst %.1f", misses[len(misses)/2], misses[len(misses)-1])
	near(t, "median miss in points", misses[len(misses)/2], median, 0.05)
	near(t, "worst miss in points", misses[len(misses)-1], worst, 0.05)
}

// Jones (1988), Table A3.1: the per cent of the time for which 0.5, 0.75, 1,
// 1.5 and 2 times (mean - Q95) can be taken while Q95 stays in the river.
func TestExceedancesAgainstJones(t *testing.T) {
	var misses []float64
	for _, site := range []struct {
		mean, q95 float64
		published [5]float64
	}{
		{7.72, 0.35, [5]float64{43.0, 32.2, 23.5, 13.1, 7.5}},
		{37.35, 6.16, [5]float64{53.7, 36.2, 26.1, 12.7, 6.5}},
		{8.26, 0.64, [5]float64{46.3, 35.0, 26.5, 13.1, 6.0}},
		{2.83, 0.91, [5]float64{62.1, 40.8, 30.0, 9.0, 2.0}},
		{1.04, 0.11, [5]float64{53.4, 38.4, 28.6, 14.8, 8.0}},
		{0.59, 0.07, [5]float64{53.3, 38.1, 27.8, 14.5, 8.0}},
		{3.13, 0.79, [5]float64{58.3, 38.4, 25.9, 11.2, 5.0}},
		{8.56, 0.96, [5]float64{56.3, 40.9, 30.9, 16.9, 9.0}},
		{2.93, 0.53, [5]float64{59.2, 39.6, 30.3, 15.5, 8.5}},
		{4.08, 0.60, [5]float64{60.1, 42.9, 31.7, 17.5, 10.7}},
		{0.43, 0.05, [5]float64{53.3, 36.1, 25.3, 13.3, 7.5}},
	} {
		c := FromQ95(site.mean, site.q95, 0.5).Annual
		for i, multiple := range []float64{0.5, 0.75, 1, 1.5, 2} {
			got := 100 * c.Exceedance(site.q95+multiple*(site.mean-site.q95))
			misses = append(misses, math.Abs(got-site.published[i]))
		}
	}
	checkMisses(t, misses, 4.6, 11.7)
}
