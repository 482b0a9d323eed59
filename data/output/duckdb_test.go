package output

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/vector"
)

const duckScript = `
const {DuckDBInstance} = require('@duckdb/node-api');
(async () => {
  const connection = await (await DuckDBInstance.create()).connect();
  console.log(JSON.stringify((await connection.runAndReadAll(process.argv[1])).getRowsJson()));
})();`

// duckDB runs a query in the independent reader, and returns its rows as JSON.
func duckDB(t *testing.T, query string) string {
	t.Helper()
	if exec.Command("node", "-e", "require.resolve('@duckdb/node-api')").Run() != nil {
		t.Skip("DuckDB is absent: run npm install @duckdb/node-api, and point NODE_PATH at its node_modules")
	}
	out, err := exec.Command("node", "-e", duckScript, query).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestDuckDBReadsEveryType(t *testing.T) {
	blank := batch.Blank[row]()
	full := row{"007", 0, 0.5, 0, -1, math.MaxUint64, true, []byte("x"), []string{"a", "b"}, [3]float64{0, math.NaN(), 2}}
	path := write(t, batch.Encode(append([]row{full, blank}, randomRows(20_000)...)), 3000, Options{CSV: true})
	want := `[["007",0,0.5,"0",-1,"18446744073709551615",true,"x",["a","b"],[0,null,2]],[null,null,null,"0",0,"0",false,null,[],[null,null,null]]]`
	if got := duckDB(t, "FROM '"+path+".parquet' LIMIT 2"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	twins := fmt.Sprintf(`SELECT count(*), count_if(p.site_id IS DISTINCT FROM c.site_id OR (p.head_m IS NULL) != (c.head_m IS NULL) OR abs(p.head_m - c.head_m) > 1e-10)
		FROM '%s.parquet' p POSITIONAL JOIN '%[1]s.csv' c`, path)
	if got := duckDB(t, twins); got != `[["20002","0"]]` {
		t.Errorf("rows, and rows that differ between the twins: %s", got)
	}
	if got := duckDB(t, "SELECT count(head_m) FROM '"+write(t, batch.Encode([]row{}), 1, Options{})+".parquet'"); got != `[["0"]]` {
		t.Errorf("an empty table has %s rows", got)
	}
}

func writeFeatures(t *testing.T, c crs.CRS) string {
	type feature struct {
		ID    string `col:"site_id"`
		Shape []byte `col:"geometry"`
	}
	return write(t, batch.Encode([]feature{
		{"a", wkb.MustMarshal(orb.Point{300000, 400000})}, {"b", nil}, {"c", wkb.MustMarshal(orb.LineString{{1000, 2000}, {3000, 4000}})},
	}), 2, Options{CSV: true, Geometry: []string{"geometry"}, CRS: c})
}

func TestDuckDBReadsGeometry(t *testing.T) {
	national, _ := crs.FromEPSG(27700)
	got := duckDB(t, "SELECT typeof(geometry)[:8], typeof(geometry) LIKE '%27700%', ST_AsText(geometry) FROM '"+writeFeatures(t, national)+".parquet'")
	if want := `[["GEOMETRY",true,"POINT (300000 400000)"],["GEOMETRY",true,null],["GEOMETRY",true,"LINESTRING (1000 2000, 3000 4000)"]]`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestGeoParquetMetadata(t *testing.T) {
	_, metadata, err := ReadParquet(writeFeatures(t, crs.CRS{}) + ".parquet")
	want := `{"version":"1.1.0","primary_column":"geometry","columns":{"geometry":` +
		`{"encoding":"WKB","geometry_types":["LineString","Point"],"crs":null,"bbox":[1000,2000,300000,400000]}}}`
	if err != nil || metadata["geo"] != want {
		t.Errorf("got %s, %v", metadata["geo"], err)
	}
	national, _ := crs.FromEPSG(27700)
	path := writeFeatures(t, national)
	for name, o := range map[string]vector.Options{path + ".parquet": {}, path + ".csv": {CRS: national}} {
		l, err := table.ReadLayer(name, table.Options{}, o)
		if err != nil || !l.CRS.Equal(national) || l.Features[0].Geometry != (orb.Point{300000, 400000}) || l.Features[1].Problem == nil {
			t.Errorf("%s: got %+v, %v", name, l, err)
		}
	}
}
