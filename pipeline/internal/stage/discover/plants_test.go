package discover

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const plantColumns = "name,easting,northing,capacity_kw,head_m,max_flow_m3s\n"

// plantAt returns a row for a plant on the valley's river.
func plantAt(row int, capacityKW float64, headAndFlow string) string {
	return fmt.Sprintf("Mill,%d,%g,%g,%s\n", stagetest.RiverEasting, stagetest.Northing(row), capacityKW, headAndFlow)
}

// infer returns what is inferred for some plants, and the request with their rivers taken out.
func (v valley) infer(t *testing.T, plants string) (*UsedRivers, Request) {
	v.inputs = "plants: plants.csv"
	v.layers = envtest.Files{"plants.csv": plantColumns + plants}
	e, req := v.open(t)
	used := envtest.Must(InferUsedRivers(t.Context(), e, req))(t)
	req.Constraints = envtest.Must(req.Constraints.WithUsedRivers(used.Plants, e.CRS))(t)
	return used, req
}

// steepFall falls at 1 in 5, so that a plant needs only a part of the valley.
func steepFall(row int) float64 { return 10 + 10*float64(row) }

// A plant at the mouth is sized, by P = ηgQH, for an intake in a random row of the
// lower valley. The heads tried are 7% apart, and the flows are sampled.
func TestIntakeIsFoundWhereFlowTimesFallGivesTheCapacity(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var rows []int
	var plants string
	for range 12 {
		row := 12 + random.IntN(12)
		meanKW := 0.75 * physics.Gravity * runOfRiverShare * meanM3S(row) * (steepFall(row) - steepFall(0))
		rows = append(rows, row)
		plants += plantAt(0, meanKW/0.35, ",")
	}
	used, _ := valley{riverM: steepFall}.infer(t, plants)
	for i, p := range used.Plants {
		stagetest.Within(t, "the intake's northing", p.IntakeNorthing, stagetest.Northing(rows[i]), 2*stagetest.CellM)
		stagetest.Within(t, "the head", p.HeadM, steepFall(rows[i])-steepFall(0), 20)
	}
}

func TestStatedHeadOrFlowPlacesTheIntake(t *testing.T) {
	// 500 kW from 0.2549 m³/s at an efficiency of 0.8 needs 250 m.
	used, req := valley{riverM: steepFall}.infer(t, plantAt(0, 500, "250,")+plantAt(0, 500, ",0.2549"))
	for _, p := range used.Plants {
		stagetest.Near(t, "the intake's northing", p.IntakeNorthing, stagetest.Northing(25))
		stagetest.Says(t, "the note", p.Note, "stated head or flow")
	}
	// The river is taken out up to discovery.plant_buffer_m above the intake.
	for row, want := range map[int32]string{5: "at an existing plant", 20: "an existing plant uses", 35: "an existing plant uses", 37: ""} {
		stagetest.Says(t, fmt.Sprint("row ", row), req.Constraints.Probe().At(req.Rivers.Position(row), 25).Excluded, want)
	}
}

func TestDoubtfulPlantsAreNamedAndTakeNoReach(t *testing.T) {
	used, _ := valley{}.infer(t, plantAt(0, 50_000, ",")+plantAt(0, 0, ",")+"Abroad,400000,400000,100,,\nAway,410000,400000,100,,\n")
	notices := strings.Join(used.Notices, "\n")
	for _, want := range []string{"row 2 (Mill): too large for its rivers", "1 of 4 plants have no capacity", "2 of 4 plants lie outside"} {
		stagetest.Says(t, "the notices", notices, want)
	}
	for _, p := range used.Plants {
		stagetest.Says(t, "the reach", p.ReachWKT, "")
	}
	// Only the lowest 1.2 km of the valley drains 4 km².
	used, _ = valley{settings: "terrain: {river_km2: 4}"}.infer(t, plantAt(90, 100, ","))
	stagetest.Says(t, "the notices", used.Notices, "row 2 (Mill): no river within 1000 m")
}

// belowLake returns a river that is level from row 50 to row 70. It falls from row
// 50 by the given steps, and then by 1 m a row.
func belowLake(stepsM ...float64) func(int) float64 {
	return func(row int) float64 {
		m := 400 + float64(max(row-70, 0))
		for k := range 50 - row {
			if k < len(stepsM) {
				m -= stepsM[k]
			} else {
				m--
			}
		}
		return m
	}
}

const seekDams = "discovery: {min_dam_height_m: 15}"

func TestDamIsToldFromANaturalOutlet(t *testing.T) {
	for why, c := range map[string]struct {
		valley
		wantM float64
	}{
		"a wall":                    {valley{riverM: belowLake(20, 19), settings: seekDams}, 40},
		"a long embankment":         {valley{riverM: belowLake(12, 12, 12, 8, 8), settings: seekDams}, 52},
		"a wall that is too low":    {valley{riverM: belowLake(10), settings: seekDams}, 0},
		"a sill, and then a fall":   {valley{riverM: belowLake(2, 3, 6, 15, 25, 20), settings: seekDams}, 0},
		"a mountainside":            {valley{riverM: belowLake(15, 18, 20, 20, 20, 20), settings: seekDams}, 0},
		"a waterfall with no lake":  {valley{riverM: func(row int) float64 { return 10 + float64(row+40*(row/50)) }, settings: seekDams}, 0},
		"a wall, with dams ignored": {valley{riverM: belowLake(20, 19)}, 0},
	} {
		var heightM float64
		for _, d := range c.basin(t).dams {
			heightM += d.heightM
		}
		stagetest.Within(t, why, heightM, c.wantM, 0.01)
	}
}

func TestHeadAtADamIsAClassOfItsOwn(t *testing.T) {
	v := valley{riverM: belowLake(20, 19), settings: seekDams}
	b := v.basin(t)
	stagetest.Says(t, "a scheme from the crest", layoutsFrom(b, 50)[30].excluded, atDam)
	stagetest.Says(t, "a scheme from the toe", layoutsFrom(b, 47)[10].excluded, "")

	found := &Found{Potential: envtest.Must(b.potential())(t)}
	funnel := PhysicalFunnel(b.env.Survey, found)
	dams := funnel[len(funnel)-1]
	stagetest.Says(t, "the last stage", fmt.Sprint(dams.Stage, " ", dams.Schemes), tables.ExistingDams+" 1")
	flowM3S := 0.1 * b.Rivers.AreaKM2(50) // The banks beside the wall drain below it.
	stagetest.Within(t, "its capacity", dams.CapacityKW, 0.75*physics.Gravity*flowM3S*40, 0.1)
	stagetest.Says(t, "the notice", found.damNotices(), "no listed plant uses: 1,")

	v.inputs = "plants: plants.csv"
	v.layers = envtest.Files{"plants.csv": plantColumns + plantAt(48, 100, ",")}
	found.Potential = envtest.Must(v.basin(t).potential())(t)
	stagetest.Says(t, "the notice, with a plant at the dam", strings.Join(found.damNotices(), ""), "")
}

func TestCandidateHasTheZoneOfItsIntakeAndTheDesignationsOfItsReach(t *testing.T) {
	b := valley{
		inputs: "licence_zones: top.csv, penalties: [{path: top.csv, name: wild land, cost_factor: 1.1}, {path: park.csv, name: park, cost_factor: 1.2}]",
		layers: envtest.Files{"top.csv": across(55, 99), "park.csv": across(30, 31)},
	}.basin(t)
	for _, c := range []struct {
		intake     int32
		powerhouse int
		want       string
	}{{60, 40, "[Area] [wild land]"}, {60, 20, "[Area] [park; wild land]"}, {50, 20, "[] [park]"}, {25, 5, "[] []"}} {
		s := envtest.Must(b.candidate(layoutsFrom(b, c.intake)[c.powerhouse]))(t)
		stagetest.Says(t, fmt.Sprint("from row ", c.intake, " to ", c.powerhouse), fmt.Sprintf("[%s] [%s]", s.LicenceZone, s.Designations), c.want)
	}
}
