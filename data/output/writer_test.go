package output

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
)

type row struct {
	ID     string     `col:"site_id"`
	HeadM  float64    `col:"head_m"`
	Share  float32    `col:"share"`
	Units  int        `col:"units"`
	Class  int32      `col:"class"`
	Seed   uint64     `col:"seed"`
	Open   bool       `col:"open"`
	Bytes  []byte     `col:"bytes"`
	Donors []string   `col:"donors"`
	Curve  [3]float64 `col:"curve,list"`
}

func randomRows(n int) []row {
	r := rand.New(rand.NewPCG(3, 4))
	number := func() float64 { return []float64{0, math.NaN(), r.NormFloat64()}[r.IntN(3)] }
	rows := make([]row, n)
	for i := range rows {
		rows[i] = row{
			strings.Repeat(strconv.Itoa(i), r.IntN(3)), number(), float32(number()), r.IntN(3), int32(-r.IntN(3)), r.Uint64(),
			r.IntN(2) == 0, make([]byte, r.IntN(3)), []string{"a", "", "c"}[:r.IntN(4)], [3]float64{number(), number(), number()},
		}
	}
	return rows
}

// write writes rec in pieces of the given size, and returns the path without extension.
func write(t testing.TB, rec arrow.Record, piece int64, o Options) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	w, err := Create(path, rec.Schema(), o)
	if err != nil {
		t.Fatal(err)
	}
	for from := int64(0); from < rec.NumRows(); from += piece {
		if err := w.Write(rec.NewSlice(from, min(from+piece, rec.NumRows()))); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return path
}

func content(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestParquetRoundTrip(t *testing.T) {
	for _, n := range []int{0, 1, chunkRows, scanRows + 77} {
		rows := randomRows(n)
		path := write(t, batch.Encode(rows), 700, Options{Metadata: map[string]string{"currency": "GBP"}})
		records, metadata, err := ReadParquet(path + ".parquet")
		if err != nil || metadata["currency"] != "GBP" || records[0].ColumnName(0) != "site_id" {
			t.Fatalf("%d rows: metadata %v, error %v", n, metadata, err)
		}
		var got []row
		for _, rec := range records {
			part, err := batch.Decode[row](rec)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, part...)
		}
		if fmt.Sprint(got) != fmt.Sprint(rows) {
			t.Errorf("%d rows changed on the way", n)
		}
	}
}

func TestScanCrossesRowGroupsAndProjects(t *testing.T) {
	type pair struct {
		N     int  `col:"n"`
		Other bool `col:"other"`
	}
	rows := make([]pair, groupRows+5)
	for i := range rows {
		rows[i].N = i
	}
	next := 0
	_, err := ScanParquet(write(t, batch.Encode(rows), 50_000, Options{})+".parquet", []string{"absent", "n"}, func(rec arrow.Record) error {
		part, err := batch.Decode[pair](rec)
		for _, p := range part {
			if p.N != next || rec.NumCols() != 1 {
				return fmt.Errorf("row %d holds %d, in %d columns", next, p.N, rec.NumCols())
			}
			next++
		}
		return err
	})
	if err != nil || next != len(rows) {
		t.Errorf("read %d of %d rows: %v", next, len(rows), err)
	}
}

func TestBytesDoNotDependOnRecordSize(t *testing.T) {
	rec := batch.Encode(randomRows(12_000))
	o := Options{CSV: true, Metadata: map[string]string{"a": "1", "b": "2", "c": "3"}}
	whole, pieces := write(t, rec, 12_000, o), write(t, rec, 37, o)
	for _, ext := range []string{".parquet", ".csv"} {
		if !bytes.Equal(content(t, whole+ext), content(t, pieces+ext)) {
			t.Errorf("the %s files differ", ext)
		}
	}
}

func TestInfinityIsRefusedAndLeavesNoFile(t *testing.T) {
	for want, bad := range map[string]row{"row 2, head_m": {HeadM: math.Inf(-1)}, "row 2, curve": {Curve: [3]float64{0, math.Inf(1)}}} {
		dir := t.TempDir()
		w, err := Create(filepath.Join(dir, "t"), batch.Schema[row](), Options{CSV: true})
		if err != nil {
			t.Fatal(err)
		}
		if err := w.Write(batch.Encode([]row{{}, bad})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error at %s", err, want)
		}
		err = w.Close()
		if left, _ := os.ReadDir(dir); err == nil || len(left) > 0 {
			t.Errorf("Close returned %v and left %v", err, left)
		}
	}
}

func TestCSVKeepsTextAsText(t *testing.T) {
	type named struct {
		Name  string  `col:"=name"`
		Value float64 `col:"value"`
	}
	path := write(t, batch.Encode([]named{
		{"=1+1", -2.5}, {"007", 0}, {"-3.5e-2", math.NaN()}, {"-2+3", 0.1 + 0.2}, {" @x", 1e-7}, {"a,\"b\"\nc", 1e15}, {"x;=1", 2.0 / 3}, {"-e1", 100},
	}), 3, Options{CSV: true, NoParquet: true})
	want := "'=name,value\n'=1+1,-2.5\n007,0\n-3.5e-2,\n'-2+3,0.3\n' @x,1e-07\n\"a,\"\"b\"\"\nc\",1000000000000000\n\"x;=1\",0.666666666667\n'-e1,100\n"
	if got := string(content(t, path+".csv")); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if _, err := os.Stat(path + ".parquet"); err == nil {
		t.Error("a Parquet file was written too")
	}
}

// strconv is the reference. A tie in the thirteenth digit may round either way.
func TestRoundedFloatsMatchStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var values []float64
	for _, d := range decades {
		values = append(values, d, math.Nextafter(d, 0), math.Nextafter(d, 1e99))
	}
	for range 50_000 {
		values = append(values, r.NormFloat64()*math.Pow(10, 22*r.Float64()-9))
	}
	for _, v := range values {
		text := string(appendRounded(nil, v))
		if got, err := strconv.ParseFloat(text, 64); err != nil || math.Abs(got-v) > 5.001e-12*math.Abs(v) {
			t.Fatalf("%v was written as %s", v, text)
		}
	}
	for range 50_000 {
		v := float64(r.IntN(1e9)) / decades[decadeOfOne+r.IntN(7)]
		if got, want := string(appendRounded(nil, v)), strconv.FormatFloat(v, 'f', -1, 64); got != want {
			t.Fatalf("%s was written as %s", want, got)
		}
	}
}

// BenchmarkWrite writes 100,000 rows shaped like the schemes table.
func BenchmarkWrite(b *testing.B) {
	type scheme struct {
		ID      string      `col:"site_id"`
		Turbine string      `col:"turbine"`
		Rank    int         `col:"rank"`
		Values  [57]float64 `col:"value_#"`
	}
	r, rows := rand.New(rand.NewPCG(7, 8)), make([]scheme, 100_000)
	for i := range rows {
		rows[i] = scheme{ID: strconv.Itoa(i), Turbine: "pelton", Rank: i}
		for j := range rows[i].Values {
			rows[i].Values[j] = r.Float64() * 1e4
		}
	}
	rec := batch.Encode(rows)
	for name, o := range map[string]Options{"parquet": {}, "csv": {CSV: true, NoParquet: true}, "both": {CSV: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				os.RemoveAll(filepath.Dir(write(b, rec, 4096, o)))
			}
		})
	}
	b.Run("read", func(b *testing.B) {
		path := write(b, rec, 4096, Options{})
		for b.Loop() {
			if _, _, err := ReadParquet(path + ".parquet"); err != nil {
				b.Fatal(err)
			}
		}
	})
}
