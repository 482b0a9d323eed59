package check

import (
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestCheckReadsTheFlowRecords(t *testing.T) {
	const inputs = ", gauges: gauges.csv, flows: flows"
	const header = "site_id,easting,northing,area_km2,saar_mm,pet_mm,soil_5,observed_mean_flow_m3s\n"
	files := envtest.Files{
		"gauges.csv":  header + "a,271000,341000,50,2000,500,1,2\nb,271500,341000,50,2000,500,1,2\n",
		"flows/a.csv": "date,flow\n2020-01-01,2000\n",
		"flows/b.csv": "date,level\n2020-01-01,2\n",
	}
	wantLines(t, inspect(t, inputs, files).Notices, "flows were taken as l/s", "The record of gauge b is not used")

	files["gauges.csv"] = header + "b,271500,341000,50,2000,500,1,\n"
	wantLines(t, inspect(t, inputs, files).Problems, `holds "level", which is not mean flow`)
}
