package batch_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow/ipc"

	"github.com/headrace/headrace/data/batch"
)

type status string

type place struct {
	Ends [2]float64 `col:"low,high"`
	Cell uint32     `col:"cell"`
}

type everything struct {
	ID string `col:"id" doc:"The key."`
	place
	Status  status     `col:"status"`
	Open    bool       `col:"open"`
	Rank    int        `col:"rank,omitzero"`
	Small   int8       `col:"small"`
	Seed    uint64     `col:"seed"`
	HeadM   float64    `col:"head_m"`
	Share   float32    `col:"share"`
	Shape   []byte     `col:"shape"`
	Donors  []string   `col:"donors"`
	Weights []float64  `col:"weights"`
	Soil    [3]float64 `col:"soil_#" doc:"Class #."`
	Curve   [4]float64 `col:"curve,list"`
}

func randomRows(n int) []everything {
	r := rand.New(rand.NewPCG(1, 2))
	number := func() float64 { return []float64{0, math.NaN(), r.NormFloat64()}[r.IntN(3)] }
	rows := make([]everything, n)
	for i := range rows {
		rows[i] = everything{
			ID: strings.Repeat("é", r.IntN(3)), place: place{[2]float64{number(), number()}, r.Uint32()},
			Status: "ok", Open: r.IntN(2) == 0, Rank: r.IntN(3), Small: int8(r.Int()), Seed: r.Uint64(),
			HeadM: number(), Share: float32(number()), Shape: make([]byte, r.IntN(3)),
			Donors: []string{"a", "", "c"}[:r.IntN(4)], Weights: []float64{number(), number()}[:r.IntN(3)],
			Soil: [3]float64{number(), number(), number()}, Curve: [4]float64{number(), 0, 1, number()},
		}
	}
	return rows
}

func TestRoundTripThroughIPCAndSlices(t *testing.T) {
	for _, n := range []int{0, 1, 9, 700} {
		rows := randomRows(n)
		var file bytes.Buffer
		w := ipc.NewWriter(&file, ipc.WithSchema(batch.Schema[everything]()))
		if err := w.Write(batch.Encode(rows)); err != nil {
			t.Fatal(err)
		}
		r, err := ipc.NewReader(&file)
		if err != nil || !r.Next() {
			t.Fatalf("%d rows: no record: %v", n, err)
		}
		for _, from := range []int{0, n / 3} {
			got, err := batch.Decode[everything](r.Record().NewSlice(int64(from), int64(n)))
			if err != nil {
				t.Fatal(err)
			}
			// NaN equals itself only in print.
			if fmt.Sprint(got) != fmt.Sprint(rows[from:]) {
				t.Errorf("rows %d to %d changed:\n%v\n%v", from, n, got, rows[from:])
			}
		}
	}
}

func TestDecodeRowsPicksFromDecode(t *testing.T) {
	rows := randomRows(700)
	for i := range 300 {
		rows[i].HeadM = math.NaN() // a column whose first values come late
	}
	rec, wanted := batch.Encode(rows), []int{699, 3, 3, 300, 0}
	got, err := batch.DecodeRows[everything](rec, wanted)
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range wanted {
		if fmt.Sprint(got[i]) != fmt.Sprint(rows[row]) {
			t.Errorf("row %d is %v, want %v", row, got[i], rows[row])
		}
	}
	if _, err := batch.DecodeRows[everything](rec, []int{700}); err == nil {
		t.Error("a row past the end was decoded")
	}
}

func TestZeroIsAValueAndBlankIsNull(t *testing.T) {
	rec := batch.Encode([]everything{{}, batch.Blank[everything]()})
	for name, want := range map[string]int{"head_m": 1, "soil_2": 1, "high": 1, "small": 0, "open": 0, "rank": 2, "id": 2} {
		if got := batch.Select(rec, name).Column(0).NullN(); got != want {
			t.Errorf("%s has %d nulls, want %d", name, got, want)
		}
	}
	if doc, _ := batch.Select(rec, "soil_2").Schema().Field(0).Metadata.GetValue(batch.DocKey); doc != "Class 2." {
		t.Errorf("soil_2 is described as %q", doc)
	}
}

func TestDecodeGoesByName(t *testing.T) {
	type other struct {
		HeadM float64 `col:"head_m"`
		Extra bool    `col:"extra"`
	}
	first, second := batch.Encode([]other{{HeadM: 7}}), batch.Encode([]everything{{ID: "a", HeadM: 8}})
	got, err := batch.Decode[everything](batch.Beside(first, nil, batch.Select(second, "head_m", "id")))
	if err != nil || got[0].HeadM != 7 || got[0].ID != "a" || !math.IsNaN(got[0].Curve[3]) {
		t.Errorf("got %+v, %v", got, err)
	}
	type wrong struct {
		HeadM string `col:"head_m"`
	}
	if _, err := batch.Decode[wrong](first); err == nil || !strings.Contains(err.Error(), "head_m") {
		t.Errorf("a number decoded as text: %v", err)
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	rows := randomRows(4096)
	for b.Loop() {
		if _, err := batch.Decode[everything](batch.Encode(rows)); err != nil {
			b.Fatal(err)
		}
	}
}

func Example() {
	type site struct {
		ID    string  `col:"site_id"`
		HeadM float64 `col:"gross_head_m"`
	}
	rec := batch.Encode([]site{{"007", 42}, {"008", math.NaN()}})
	fmt.Println(rec.ColumnName(1), rec.Column(1))
	// Output: gross_head_m [42 (null)]
}
