package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/xuri/excelize/v2"

	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline"
)

// Between them these commands write every table and print every JSON document.
// They run in turn, on the discovery example and the files of testdata/outputs.
var releasedCommands = []string{
	"check survey.yaml",
	"check gauged.yaml",
	"run survey.yaml --out run",
	"scenario run scenarios.yaml --out scenario",
	"diff run scenario",
	"calibrate gauged.yaml --out calibrate",
	"run gauged.yaml --out gauged --until select", // for the next to replace
	"run gauged.yaml --out gauged",
	"scenario gauged scenarios.yaml --out gauged-scenario",
	"plan gauged.yaml --shards 1 --out plan",
	"shard plan 0",
	"merge plan",
	"appraise run --rank 1",
	"appraise river.yaml",
	"appraise pelton.yaml",
	"appraise tidal.yaml",
	"appraise pumped-store.yaml",
	"demo --example polygons --out demo",
}

func TestReleasedOutputsRemain(t *testing.T) {
	t.Parallel()
	dir := exampleDir(t, "discovery")
	if err := os.CopyFS(dir, os.DirFS("testdata/outputs")); err != nil {
		t.Fatal(err)
	}
	writeGauges(t, dir)

	keys := promises{}
	for _, line := range releasedCommands {
		args := strings.Fields(line + " --json")
		printed, _ := expectExit(t, exitDone, dir, args...)
		addDocument(t, keys, args[0]+" ", printed)
	}
	printed, _ := expectExit(t, exitBadInput, dir, "run", "absent.yaml", "--out", "none", "--json")
	addDocument(t, keys, "error ", printed)
	// A key that is left out when empty shows only in the type that is printed.
	for _, result := range []any{pipeline.Result{}, pipeline.ScenarioResult{}, pipeline.CalibrationResult{}, pipeline.Planned{}, pipeline.Findings{}, pipeline.Difference{}} {
		addKeys(keys, "json", fmt.Sprintf("%T ", result), reflect.TypeOf(result))
	}
	checkReleases(t, "json.txt", keys)

	columns := promises{}
	addFolder(t, columns, "run", filepath.Join(dir, "run"))
	addFolder(t, columns, "run", filepath.Join(dir, "gauged"))
	addFolder(t, columns, "run", filepath.Join(dir, "demo"))
	addFolder(t, columns, "scenario", filepath.Join(dir, "scenario"))
	addFolder(t, columns, "scenario", filepath.Join(dir, "gauged-scenario"))
	addFolder(t, columns, "calibrate", filepath.Join(dir, "calibrate"))
	checkReleases(t, "columns.txt", columns)
}

// writeGauges writes as few synthetic gauges as a calibration takes, each with
// a daily record that is long enough to stand as it is.
func writeGauges(t *testing.T, dir string) {
	const gauges, days = 12, 11 * 366
	if err := os.Mkdir(filepath.Join(dir, "flows"), 0o777); err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	table := "site_id,easting,northing,published_area_km2,observed_rainfall_mm,observed_pet_mm,group\n"
	for i := range gauges {
		areaKM2 := 20 + 10*i
		table += fmt.Sprintf("g%d,%d,%d,%d,%d,500,%d\n", i, 420000+20000*(i%4), 5120000+20000*(i/4), areaKM2, 1500+random.IntN(500), i%6)
		var record strings.Builder
		record.WriteString("date,flow_m3s\n")
		logFlow := 0.0
		for day := range days {
			logFlow = 0.8*logFlow + 0.3*random.NormFloat64()
			date := time.Date(2000, 10, 1+day, 0, 0, 0, 0, time.UTC)
			fmt.Fprintf(&record, "%s,%.4f\n", date.Format(time.DateOnly), float64(areaKM2)/30*math.Exp(logFlow))
		}
		putFile(t, filepath.Join(dir, "flows", fmt.Sprintf("g%d.csv", i)), record.String())
	}
	putFile(t, filepath.Join(dir, "gauges.csv"), table)
}

func addDocument(t *testing.T, now promises, command, text string) {
	var document any
	if err := json.Unmarshal([]byte(text), &document); err != nil {
		t.Fatalf("%s: %v in %s", command, err, text)
	}
	addValue(now, command, document)
}

// addValue adds the path and type of every key in a JSON value.
func addValue(now promises, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		now.add("%s object", path)
		for key, inner := range value {
			addValue(now, path+"."+key, inner)
		}
	case []any:
		now.add("%s list", path)
		for _, item := range value {
			addValue(now, path+"[]", item)
		}
	case nil:
		now.add("%s", path)
	default:
		now.add("%s %T", path, value)
	}
}

// addFolder adds the columns of every table in a result folder.
func addFolder(t *testing.T, now promises, kind, dir string) {
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		label := kind + " " + name
		path := filepath.Join(dir, name)
		switch filepath.Ext(name) {
		case ".parquet":
			return addParquet(now, label, path)
		case ".csv":
			header, err := csv.NewReader(strings.NewReader(getFile(t, path))).Read()
			addNames(now, label, header)
			return err
		case ".xlsx":
			return addWorkbook(now, label, path)
		case ".geojson":
			// The GeoPackage has a layer for each GeoJSON file.
			layer := strings.TrimSuffix(filepath.Base(name), ".geojson")
			if err := addLayer(now, kind+" gis/survey.gpkg:"+layer, filepath.Join(dir, "gis", "survey.gpkg"), layer); err != nil {
				return err
			}
			return addLayer(now, label, path, "")
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// addNames adds the columns of a format whose cells have no declared type.
func addNames(now promises, label string, columns []string) {
	for _, column := range columns {
		now.add("%s %s", label, strings.TrimPrefix(column, "\uFEFF"))
	}
}

func addParquet(now promises, label, path string) error {
	_, err := output.ScanParquet(path, nil, func(record arrow.Record) error {
		for _, field := range record.Schema().Fields() {
			kind := field.Type.Name()
			if list, isList := field.Type.(arrow.ListLikeType); isList {
				kind = "[]" + list.Elem().Name()
			}
			now.add("%s %s %s", label, field.Name, kind)
		}
		return nil
	})
	return err
}

func addWorkbook(now promises, label, path string) error {
	book, err := excelize.OpenFile(path)
	if err != nil {
		return err
	}
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		if err != nil {
			return err
		}
		addNames(now, label+":"+sheet, rows[0])
	}
	return nil
}

func addLayer(now promises, label, path, name string) error {
	layer, err := vector.Read(path, vector.Options{Layer: name})
	if err != nil {
		return err
	}
	addNames(now, label, layer.Columns)
	return nil
}
