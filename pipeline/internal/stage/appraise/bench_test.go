package appraise

import (
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// BenchmarkTableSites appraises, ranks and writes sites that are already designed.
func BenchmarkTableSites(b *testing.B) {
	f := newFixture(b, freeFlow()+"\nobjective: npv", upland(1, 200_000))
	for b.Loop() {
		envtest.Must(f.try(b, "", nil))(b)
	}
}
