package records

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/data/table"
)

func realData(t testing.TB, name string) string {
	path := filepath.Join(cmp.Or(os.Getenv("HEADRACE_DATA"), "../../../shared/data"), name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("set HEADRACE_DATA to run this: %v", err)
	}
	return path
}

func mean(flows []float64) float64 {
	sum, days := 0.0, 0.0
	for _, q := range flows {
		if !math.IsNaN(q) {
			sum, days = sum+q, days+1
		}
	}
	return sum / days
}

// The expected means were computed independently, and come with the data.
func TestBritishRecordsHaveTheExpectedMeans(t *testing.T) {
	expected, err := table.Read(realData(t, "gb/flows-expected.csv"), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for row := 0; row < expected.Len(); row += 10 {
		r, err := Read(realData(t, "gb/flows/"+expected.Text(row, expected.Column("site_id"))+".csv.gz"), Options{})
		if err != nil {
			t.Fatal(err)
		}
		want, _ := expected.Number(row, expected.Column("mean_flow_m3s"))
		if got := mean(r.FlowM3S); !(math.Abs(got-want) <= 1e-4*max(want, 1)) || len(r.Notices) > 0 {
			t.Errorf("row %d: mean %v over %d days, want %v; notices %q", row, got, len(r.FlowM3S), want, r.Notices)
		}
	}
}

// The expected values, in cubic feet a second, are from awk on the same files.
func TestUSGSFiles(t *testing.T) {
	for name, want := range map[string]struct {
		days     int
		firstCFS float64
	}{"daily": {366, 171}, "subdaily": {8, 2866.146}} {
		r, err := Read(realData(t, "formats/usgs-03290500-"+name+".rdb"), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := r.FlowM3S[0] / 0.028316846592; len(r.FlowM3S) != want.days || !(math.Abs(got-want.firstCFS) < 0.01) || r.Station != "03290500" {
			t.Errorf("%s: station %s, %d days, the first %v", name, r.Station, len(r.FlowM3S), got)
		}
	}
}

func BenchmarkBritishRecords(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(realData(b, "gb/flows"), "*"))
	for b.Loop() {
		for _, path := range paths {
			if _, err := Read(path, Options{}); err != nil {
				b.Error(err)
			}
		}
	}
}
