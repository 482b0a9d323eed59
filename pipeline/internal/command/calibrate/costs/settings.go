package costs

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// SettingsFile is the name of the fitted settings in a calibration's folder.
const SettingsFile = "costs.yaml"

const settingsText = `# The cost model as headrace calibrate fitted it to built schemes.
costs:
  calibration:
    model: %s
    fitted_on: %q
    lengths: %s
    plant: %s
    no_pipeline: %.3g

# The scatter of the projects, and the doubt in the fit, which all schemes share.
uncertainty:
  cost_p90_factor: %.3g
  cost_p10_factor: %.3g
  cost_common_share: %.2g
`

// writeSettings writes the fit as a file that a survey can include.
func (s *study) writeSettings(dir string) error {
	c := s.fit.book.Calibration
	u := s.uncertainty()
	text := fmt.Sprintf(settingsText, c.Model, s.fittedOn(), pairs(c.Lengths), pairs(c.Plant), c.NoPipeline,
		u.CostP90Factor, u.CostP10Factor, u.CostCommonShare)
	return os.WriteFile(filepath.Join(dir, SettingsFile), []byte(text), 0o666)
}

func (s *study) fittedOn() string {
	place := s.inCountry()
	if name := s.Survey.Calibration.Name; name != "" {
		place = " in " + name
	}
	return fmt.Sprintf("%d projects of %.0f to %.0f kW%s", s.Used, s.fit.leastKW, s.fit.mostKW, place)
}

// pairs writes a table as YAML, with its sizes to a tenth and its factors to three
// figures. The level end of a table needs no rows.
func pairs(table [][2]float64) string {
	for len(table) > 1 && table[len(table)-1][1] == table[len(table)-2][1] {
		table = table[:len(table)-1]
	}
	var texts []string
	last := 0.0
	for _, pair := range table {
		if size := math.Round(10*pair[0]) / 10; size > last {
			texts = append(texts, fmt.Sprintf("[%g, %.3g]", size, pair[1]))
			last = size
		}
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
