package appraise

import "testing"

// BenchmarkTableSites appraises, ranks and writes sites that are already designed.
func BenchmarkTableSites(b *testing.B) {
	f := newFixture(b, freeFlow()+"\nobjective: npv", upland(1, 200_000))
	for b.Loop() {
		must(f.try(b, "", nil))(b)
	}
}
