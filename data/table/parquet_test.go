package table

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime/metrics"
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
		Name  string  `parquet:"name,optional"`
		Front string  `parquet:"front,delta"`
		Kind  string  `parquet:"kind,dict"`
		Count int64   `parquet:"count,delta"`
		Open  bool    `parquet:"open"`
		List  []int32 `parquet:"list,list"`
	}
	rows := make([]row, 3000)
	for i := range rows {
		rows[i] = row{strings.Repeat(fmt.Sprint(i%50), 1+i%400), fmt.Sprint("weir ", i), fmt.Sprint(i % 7), int64(i * i), i%3 == 0, make([]int32, i%4)}
	}
	for _, codec := range []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Lz4Raw, &parquet.Brotli} {
		for version := 1; version <= 2; version++ {
			var b bytes.Buffer
			if err := parquet.Write(&b, rows, parquet.Compression(codec), parquet.DataPageVersion(version)); err != nil {
				t.Fatal(err)
			}
			if table, err := Parse("f", b.Bytes(), Options{}); err != nil || table.Text(2999, 0) != rows[2999].Name || table.Text(2999, 1) != "weir 2999" {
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

// Whichever bytes of its pages become a huge count, a small file takes little memory.
func TestParquetCountsAreNotTrusted(t *testing.T) {
	type row struct {
		Front string `parquet:"front,delta,optional"`
		Kind  string `parquet:"kind,dict"`
		Count int64  `parquet:"count,delta"`
	}
	rows := make([]row, 40)
	for i := range rows {
		rows[i] = row{strings.Repeat("a", i%3), fmt.Sprint(i % 7), int64(i * i)}
	}
	for version := 1; version <= 2; version++ {
		var b bytes.Buffer
		if err := parquet.Write(&b, rows, parquet.DataPageVersion(version)); err != nil {
			t.Fatal(err)
		}
		f, err := parquet.OpenFile(bytes.NewReader(b.Bytes()), int64(b.Len()))
		if err != nil {
			t.Fatal(err)
		}
		for at := range f.Metadata().RowGroups[0].TotalCompressedSize {
			data := bytes.Clone(b.Bytes())
			copy(data[4+at:], "\xfe\xff\xff\xff\x01") // 2^29 - 2, as a varint
			allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
			metrics.Read(allocated)
			before := allocated[0].Value.Uint64()
			_, _ = Parse("f", data, Options{})
			if metrics.Read(allocated); allocated[0].Value.Uint64()-before > 64<<20 {
				t.Fatalf("version %d: damage at byte %d took %d bytes", version, 4+at, allocated[0].Value.Uint64()-before)
			}
		}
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
