package calibrate

import (
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestTooFewGauges(t *testing.T) {
	s := envtest.Survey(t, "preset: generic\ncrs: EPSG:32632\ninputs: {gauges: gauges.csv}", envtest.Files{
		"gauges.csv": "site_id,easting,northing,published_area_km2,observed_rainfall_mm,observed_mean_flow_m3s\na,450000,5150000,30,1500,1\n",
	})
	_, _, err := Publish(t.Context(), survey.Options{Machine: env.Quiet(), OutDir: filepath.Join(t.TempDir(), "model")}, s)
	if !errors.Is(err, env.ErrInput) || !strings.Contains(err.Error(), "gauges.csv: too few gauges") {
		t.Errorf("got %v, want bad input that names the table", err)
	}
}

// The errors in mean flow are 10%, 20% and 50%, and those in BFI 0.3, 0 and 0.
// Two gauges have a true energy, of which one is within its interval.
func TestScoreOfThreeGauges(t *testing.T) {
	s := &study{methods: []method{{name: "regional", setting: "regional"}}, used: make([]regional.Gauge, 4), heldOut: make([][]result, 1)}
	add := func(meanM3S, bfi float64, e energy) {
		r := result{ok: true, energy: e}
		r.MeanFlowM3S = meanM3S
		r.BFI = bfi
		s.heldOut[0] = append(s.heldOut[0], r)
	}
	add(2.2, 0.8, energy{estimateMWh: 110, p90MWh: 90, p10MWh: 130, trueMWh: 100})
	add(1.6, 0.5, energy{estimateMWh: 70, p90MWh: 60, p10MWh: 80, trueMWh: 100})
	add(3, 0.5, energy{trueMWh: math.NaN()})
	s.heldOut[0] = append(s.heldOut[0], result{}) // The method gave no estimate.
	for i := range s.used {
		s.used[i].MeanFlowM3S = 2
		s.used[i].BFI = 0.5
	}
	row := s.accuracy()[0]
	for name, c := range map[string]struct{ got, want float64 }{
		"gauges":           {float64(row.Gauges), 3},
		"mean flow error":  {row.MeanFlow, 0.2},
		"RMS error of BFI": {row.BFI, math.Sqrt(0.09 / 3)},
		"energy error":     {row.Energy, (0.1 + 0.3) / 2},
		"coverage":         {row.Coverage, 0.5},
	} {
		if !(math.Abs(c.got-c.want) < 1e-12) {
			t.Errorf("%s: %g, want %g", name, c.got, c.want)
		}
	}
}

func TestCoefficientsKeepSixFiguresAndLeaveTextAlone(t *testing.T) {
	text := envtest.Must(MarshalCoefficients(map[string]any{"1.23456789": []float64{2.0 / 3, 12345678}}))(t)
	if want := "{\n \"1.23456789\": [0.666667,12345678]\n}\n"; string(text) != want {
		t.Errorf("got %s, want %s", text, want)
	}
}
