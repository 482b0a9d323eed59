package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestDeploymentIsShownWhereThereIsSome(t *testing.T) {
	r := resultFolder(t, randomRows(1, 5))
	written := func() string {
		envtest.Check(t, write(t.Context(), r, standardLimits))
		return string(envtest.Must(os.ReadFile(filepath.Join(r.dir, Name)))(t))
	}
	if strings.Contains(written(), `id="deployment"`) {
		t.Error("a result without deployment has its section")
	}

	var rows []tables.DeploymentYear
	for _, region := range []string{"", "Upper Vale"} {
		for i, kW := range []float64{1500, 2500} {
			row := tables.DeploymentYear{Scenario: hostile, Region: region, Year: 2030 + i, AddedCapacityKW: kW, CumulativeCapacityKW: 1500 + 2500*float64(i)}
			row.Low[tables.CumulativeCapacity] = 3000
			row.High[tables.CumulativeCapacity] = 6000
			rows = append(rows, row)
		}
	}
	writeTable(t, r, tables.Deployment, rows)
	text := written()
	for _, want := range []string{
		"4 MW are expected from 2030 to 2031, with a likely range of 3 to 6 MW",
		`2031</th><td>2.5</td>`,
		`Upper Vale</th><td>4.0</td><td>3.0 to 6.0</td>`,
		">2030</text>",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if strings.Contains(text, "<img src=x") {
		t.Error("a scenario's name has become markup")
	}
}
