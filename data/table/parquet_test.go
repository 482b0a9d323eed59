package table

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

func TestParquetFromDuckDB(t *testing.T) {
	table, err := Read("testdata/types.parquet", Options{Known: siteColumns})
	if got, err := describe(table, err); err != nil || got != cleanResult {
		t.Fatalf("got\n%s%v", got, err)
	}
	var others []string
	for _, col := range table.Others() {
		others = append(others, table.Text(0, col)+table.Text(1, col))
	}
	if got := strings.Join(others, "|"); got != "2024-02-01 09:30:00|18446744073709551615|-0.25|a;b" || !strings.Contains(fmt.Sprint(table.Notices), `"nested"`) {
		t.Errorf("got %s, with notices %q", got, table.Notices)
	}
}

// nativeFile holds a multipolygon in GeoParquet 1.1's native encoding.
func nativeFile(t testing.TB) []byte {
	type vertex struct {
		X float64 `parquet:"x"`
		Y float64 `parquet:"y"`
	}
	type row struct {
		ID    string       `parquet:"site_id"`
		Shape [][][]vertex `parquet:"geometry,list"`
	}
	triangle := func(x, y, size float64) []vertex {
		return []vertex{{x, y}, {x + size, y}, {x + size, y + size}, {x, y}}
	}
	node := parquet.Node(parquet.SchemaOf(vertex{}))
	schema := parquet.NewSchema("", parquet.Group{"site_id": parquet.String(), "geometry": parquet.List(parquet.List(parquet.List(node)))})
	var b bytes.Buffer
	err := parquet.Write(&b, []row{{"a", [][][]vertex{{triangle(0, 0, 8), triangle(5, 1, 1)}, {triangle(10, 0, 2)}}}, {ID: "b"}}, schema,
		parquet.KeyValueMetadata("geo", `{"version":"1.1.0","primary_column":"geometry","columns":{"geometry":{"encoding":"multipolygon"}}}`))
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestEveryCodecIsRead(t *testing.T) {
	type row struct {
		Name string `parquet:"name,optional"`
	}
	rows := make([]row, 3000)
	for i := range rows {
		rows[i].Name = strings.Repeat(fmt.Sprint(i%50), 1+i%400)
	}
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Lz4Raw} {
		for version := 1; version <= 2; version++ {
			var b bytes.Buffer
			if err := parquet.Write(&b, rows, parquet.Compression(codec), parquet.DataPageVersion(version)); err != nil {
				t.Fatal(err)
			}
			if table, err := Parse("f", b.Bytes(), Options{}); err != nil || table.Text(2999, 0) != rows[2999].Name {
				t.Errorf("%v, version %d: %v", codec, version, err)
			}
		}
	}
}

func TestParquetLengthsAreNotTrusted(t *testing.T) {
	// A footer whose second field claims to be a list of 2^31 structs.
	footer := "\x15\x02\x19\xfc\xff\xff\xff\xff\x07\x00"
	if _, err := Parse("f", []byte("PAR1"+footer+"\x0a\x00\x00\x00PAR1"), Options{}); err == nil || !strings.Contains(err.Error(), "a length in it is impossible") {
		t.Errorf("got %v", err)
	}
}

func FuzzParquet(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.parquet")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Add(nativeFile(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if table, err := Parse("f", bytes.Clone(data), Options{}); err == nil {
			touch(t, table)
		}
	})
}
