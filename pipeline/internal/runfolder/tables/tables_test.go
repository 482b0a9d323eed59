package tables

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func emptyFolder(t *testing.T) Folder {
	return NewFolder(t.TempDir(), envtest.Env(t, "preset: uk-1987\ncrs: EPSG:27700", nil))
}

// randomise gives a value to every field of v that is a column of a table.
func randomise(v reflect.Value, rng *rand.Rand) {
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			column := field.Tag.Get("col")
			if field.Anonymous || (column != "" && !strings.HasPrefix(column, "_")) {
				randomise(value, rng)
			}
		}
	case reflect.Array:
		for i := range v.Len() {
			randomise(v.Index(i), rng)
		}
	case reflect.Slice:
		v.SetBytes(wkb.MustMarshal(orb.LineString{{0, 0}, {1, rng.Float64()}}))
	case reflect.String:
		v.SetString(fmt.Sprintf("Dŵr, \"%d\"", rng.Int()))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Float64, reflect.Float32:
		v.SetFloat(rng.NormFloat64())
	default:
		v.SetInt(1 + rng.Int64N(100))
	}
}

// roundTrip writes a full row and a blank one, reads them back, and returns the table's name.
func roundTrip[Row any](t *testing.T, table Table[Row]) string {
	t.Helper()
	rows := []Row{batch.Blank[Row](), batch.Blank[Row]()}
	randomise(reflect.ValueOf(&rows[0]).Elem(), rand.New(rand.NewPCG(1, 2)))
	out := emptyFolder(t)
	envtest.Check(t, os.MkdirAll(filepath.Dir(table.Path(out.Dir)), 0o777))
	w := envtest.Must(table.Create(out))(t)
	envtest.Check(t, w.Write(Batch[Row]{record: batch.Select(batch.Encode(rows), table.columns()...)}))
	envtest.Check(t, w.Close())
	// In text, NaN equals NaN.
	if got := envtest.Must(table.Read(t.Context(), out.Dir))(t); fmt.Sprint(got) != fmt.Sprint(rows) {
		t.Errorf("%s came back as\n%v\nwant\n%v", table.Name(), got, rows)
	}
	if _, err := os.Stat(filepath.Join(out.Dir, table.Name()+".csv")); (err == nil) != table.csv {
		t.Errorf("%s should have a CSV twin: %v; got %v", table.Name(), table.csv, err)
	}
	return table.Name()
}

// declaredNames returns the name of every table that this package's source declares.
func declaredNames(t *testing.T) (names []string) {
	declaration := regexp.MustCompile(`Table\[[\w.]+\]\{\s*name: +"([^"]+)"`)
	for _, path := range envtest.Must(filepath.Glob("*.go"))(t) {
		for _, match := range declaration.FindAllSubmatch(envtest.Must(os.ReadFile(path))(t), -1) {
			names = append(names, string(match[1]))
		}
	}
	slices.Sort(names)
	return names
}

func TestEveryTableRoundTrips(t *testing.T) {
	tried := []string{
		roundTrip(t, Accuracy), roundTrip(t, BuiltSchemes), roundTrip(t, Comparison), roundTrip(t, CostShares), roundTrip(t, Curves),
		roundTrip(t, Deployment), roundTrip(t, Envelope), roundTrip(t, FDC), roundTrip(t, Forms), roundTrip(t, Funnel),
		roundTrip(t, GaugeCurves), roundTrip(t, GaugeYears), roundTrip(t, Gauges), roundTrip(t, MapRivers),
		roundTrip(t, Plants), roundTrip(t, Rivers), roundTrip(t, SampleEstimate), roundTrip(t, Schemes), roundTrip(t, Sensitivity),
		roundTrip(t, Sites), roundTrip(t, SizeClasses),
	}
	if declared := declaredNames(t); !slices.Equal(tried, declared) {
		t.Errorf("the tables are %q, and this test tries %q", declared, tried)
	}
}

func TestAllListsEveryTable(t *testing.T) {
	listed := []string{MapRivers.Name()} // It has the columns of rivers, and only the report reads it.
	for _, table := range All() {
		listed = append(listed, table.Name())
	}
	slices.Sort(listed)
	if declared := declaredNames(t); !slices.Equal(listed, declared) {
		t.Errorf("the tables are %q, and All lists %q", declared, listed)
	}
}

func TestFileThatLacksAColumnIsRefusedByName(t *testing.T) {
	for _, rows := range [][]EnvelopePoint{nil, {{Scenario: "base"}}} {
		for i, missing := range Envelope.columns() {
			out := emptyFolder(t)
			rec := batch.Select(batch.Encode(rows), slices.Delete(Envelope.columns(), i, i+1)...)
			w := envtest.Must(Envelope.create(out, rec.Schema()))(t)
			envtest.Check(t, w.Write(Batch[EnvelopePoint]{record: rec}))
			envtest.Check(t, w.Close())

			_, readErr := Envelope.ReadIfPresent(t.Context(), out.Dir)
			scanErr := Envelope.ScanRecords(t.Context(), out.Dir, func(arrow.Record) error { return nil })
			for _, err := range []error{readErr, scanErr} {
				if want := Envelope.Path(out.Dir) + ": has no column " + missing; err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("with %d rows: got %v, want %q", len(rows), err, want)
				}
			}
		}
	}
}

func TestTableWithNoRowsMayBeLeftOut(t *testing.T) {
	out := emptyFolder(t)
	envtest.Check(t, Envelope.WriteIfAny(out, nil))
	if _, err := Envelope.Read(t.Context(), out.Dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Read gave %v, want no such file", err)
	}
	if rows, err := Envelope.ReadIfPresent(t.Context(), out.Dir); rows != nil || err != nil {
		t.Errorf("ReadIfPresent gave %v and %v, want nothing", rows, err)
	}
}

func TestViewReadsItsColumnsUntilItHasEnough(t *testing.T) {
	out := emptyFolder(t)
	envtest.Check(t, Schemes.Write(out, []Scheme{{SiteID: "a", Easting: 7}, {SiteID: "b"}}))
	var got []SchemePlace
	envtest.Check(t, SchemePlaces.Scan(t.Context(), out.Dir, func(p *SchemePlace) error {
		got = append(got, *p)
		return ErrEnough
	}))
	if !slices.Equal(got, []SchemePlace{{SiteID: "a", Easting: 7}}) {
		t.Errorf("got %+v, want the first row alone", got)
	}
}

func TestCarriedColumnsNeverTakeAnothersName(t *testing.T) {
	out := emptyFolder(t)
	w := envtest.Must(CreateSites(out, []string{"Status", "input_status", "owner"}))(t)
	sites := []site.Site{site.New("a")}
	sites[0].Carried = []string{"1", "2", "3"}
	envtest.Check(t, w.Write(w.Encode(sites, batch.Encode(sites))))
	envtest.Check(t, w.Close())
	type row struct {
		Own    string `col:"status"`
		First  string `col:"input_Status"`
		Second string `col:"input_input_status"`
		Third  string `col:"owner"`
	}
	got := envtest.Must(Table[row]{name: Sites.Name()}.Read(t.Context(), out.Dir))(t)
	if want := (row{Own: "ok", First: "1", Second: "2", Third: "3"}); got[0] != want {
		t.Errorf("got %+v, want %+v", got[0], want)
	}
}

func TestAnnualCurvesAreThoseOfTheWantedSites(t *testing.T) {
	sites := []site.Site{site.New("wanted"), site.New("other"), site.New("no flows")}
	for i := range sites[:2] {
		sites[i].Seasons = flow.EvenSeasons()
		for k, exceedance := range flow.Exceedances {
			sites[i].Curve[k] = float64(i+2) - exceedance
		}
	}
	rows := DurationCurves(sites, true)
	if len(rows) != 2*13 || len(DurationCurves(sites, false)) != 2 {
		t.Errorf("two sites with flows have %d curves, want a year and twelve months each", len(rows))
	}
	out := emptyFolder(t)
	envtest.Check(t, FDC.Write(out, rows))
	got := envtest.Must(AnnualCurves(t.Context(), out.Dir, func(id string) bool { return id == "wanted" }))(t)
	if len(got) != 1 || got["wanted"] != sites[0].Curve {
		t.Errorf("got %v, want %v alone", got, sites[0].Curve)
	}
}
