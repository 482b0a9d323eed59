// Fitcurves fits the British duration curve family, the seasons of each class
// of base flow index, and the relation of Q95 to that index, on a folder of
// daily records. It writes the first two to a file for package flow to embed,
// and prints the coefficients that belong in configs/presets/base/hydrology.yaml.
//
//	go run ./pipeline/internal/tools/fitcurves ../shared/data/gb/flows hydrology/flow/british.json
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/pipeline/internal/command/calibrate"
)

// minYears is Jones's length for a record that can be used as it stands (1988, §2.3.2).
const minYears = 10

var classLimits = []float64{0.3, 0.4, 0.5, 0.6, 0.75, 0.85, 1}

type class struct {
	UpToBFI float64       `json:"up_to_bfi"`
	Seasons *flow.Seasons `json:"seasons"`
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: fitcurves FLOWS_FOLDER OUT.json")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(folder, out string) error {
	paths, err := filepath.Glob(filepath.Join(folder, "*"))
	if err != nil {
		return err
	}
	var rivers []gauge.Summary
	var curves []flow.Curve
	var minima []float64
	pools := make([][]*flow.Seasons, len(classLimits))
	for _, path := range paths {
		read, err := records.Read(path, records.Options{})
		if err != nil {
			return err
		}
		record := gauge.Record{Start: read.Start, FlowM3S: read.FlowM3S}
		s, err := record.Summarise()
		if err != nil || s.Years() < minYears || math.IsNaN(s.BFI) {
			log.Printf("%s: left out: under %d years of flow", path, minYears)
			continue
		}
		rivers = append(rivers, s)
		curves = append(curves, s.Regime.Annual)
		if q := record.MeanAnnualMinimum(); q > 0 {
			minima = append(minima, s.Regime.Annual.Exceedance(q))
		}
		i, _ := slices.BinarySearch(classLimits, s.BFI)
		pools[i] = append(pools[i], s.Regime.Seasons)
	}
	var classes []class
	for i, pool := range pools {
		if len(pool) == 0 || len(minima) == 0 {
			return fmt.Errorf("%s: no long record has a BFI up to %g; the fit needs a national set", folder, classLimits[i])
		}
		classes = append(classes, class{UpToBFI: classLimits[i], Seasons: flow.PoolSeasons(pool)})
	}
	a, b := fitQ95(rivers)
	fmt.Printf("records: %d\nq95_factor: %.3f\nq95_exponent: %.2f\nannual_minimum_exceedance: %.2f\n", len(rivers), a, b, median(minima))
	text, err := calibrate.MarshalCoefficients(map[string]any{"family": flow.FitFamily(curves), "classes": classes})
	if err != nil {
		return err
	}
	return os.WriteFile(out, text, 0o644)
}

// fitQ95 fits Q95/mean = a BFI^b by least absolute deviation of the logarithm,
// which regulated rivers cannot drag about.
func fitQ95(rivers []gauge.Summary) (a, b float64) {
	best := math.Inf(1)
	for exponent := 0.5; exponent <= 3; exponent += 0.01 {
		var logs []float64
		for _, s := range rivers {
			if c := &s.Regime.Annual; c.Q95() > 0 {
				logs = append(logs, math.Log(c.Q95()/c.Mean())-exponent*math.Log(s.BFI))
			}
		}
		centre := median(logs)
		var sum float64
		for _, v := range logs {
			sum += math.Abs(v - centre)
		}
		if sum < best {
			best = sum
			a = math.Exp(centre)
			b = exponent
		}
	}
	return a, b
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}
