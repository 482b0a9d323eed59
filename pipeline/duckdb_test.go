package pipeline_test

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// duckScript reads every cell of each Parquet file that it is given, and prints
// its rows and, for the schemes, the total capacity of the first scenario.
const duckScript = `
const {DuckDBInstance} = require('@duckdb/node-api');
(async () => {
  const db = await (await DuckDBInstance.create(':memory:', {autoinstall_known_extensions: 'false'})).connect();
  const read = {};
  for (const path of process.argv.slice(1)) {
    await db.run('CREATE OR REPLACE TABLE t AS SELECT * FROM read_parquet($1)', [path]);
    const kw = path.endsWith('schemes.parquet') ? "sum(capacity_kw) FILTER (scenario = 'base')" : '0';
    read[path] = (await db.runAndReadAll('SELECT count(*)::DOUBLE, (' + kw + ')::DOUBLE FROM t')).getRows()[0];
  }
  console.log(JSON.stringify(read));
})();`

func TestDuckDBReadsEveryParquetFile(t *testing.T) {
	if exec.Command("node", "-e", "require('@duckdb/node-api')").Run() != nil {
		t.Skip("DuckDB is absent: npm install @duckdb/node-api, and set NODE_PATH")
	}
	for _, e := range demo.Examples() {
		r := runSurvey(t, envtest.Example(t, e.Name), pipeline.RunOptions{})
		paths := envtest.Must(filepath.Glob(filepath.Join(r.Dir, "*.parquet")))(t)
		text, err := exec.Command("node", append([]string{"-e", duckScript}, paths...)...).CombinedOutput()
		var read map[string][2]float64
		if err != nil || json.Unmarshal(text, &read) != nil || len(read) < 4 {
			t.Fatalf("%s: %v\n%s", e.Name, err, text)
		}
		if rows := read[filepath.Join(r.Dir, "sites.parquet")][0]; int(rows) != r.Sites {
			t.Errorf("%s: DuckDB finds %v sites, want %d", e.Name, rows, r.Sites)
		}
		if kw := read[filepath.Join(r.Dir, "schemes.parquet")][1]; math.Abs(kw/1e3-r.Scenarios[0].CapacityMW) > 1e-6 {
			t.Errorf("%s: DuckDB totals %v kW, want %v MW", e.Name, kw, r.Scenarios[0].CapacityMW)
		}
	}
}
