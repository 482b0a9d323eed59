package output

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/headrace/headrace/data/batch"
)

type sheetRow struct {
	Name  string  `col:"name"`
	HeadM float64 `col:"head_m"`
	Open  bool    `col:"open"`
}

// writeWorkbook puts five rows on sheets that hold three, and adds an empty table.
func writeWorkbook(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "book.xlsx")
	w, err := CreateWorkbook(path)
	if err != nil {
		t.Fatal(err)
	}
	w.sheetRows = 4
	rec := batch.Encode([]sheetRow{{"=1+1", -2.5, true}, {"007", 0, false}, {" <a&\"é\x01_x0041_", math.NaN(), true}, {"", 1e-9, true}, {strings.Repeat("é", 40_000), 1, true}})
	if err := errors.Join(w.AddSheet("sites", rec.Schema()), w.Write(rec), w.AddSheet("R&D", rec.Schema()), w.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

// excelize is the independent reader.
func TestWorkbookKeepsTextAsText(t *testing.T) {
	path := writeWorkbook(t)
	f, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if got := fmt.Sprintf("%q", f.GetSheetList()); got != `["sites" "sites 2" "R&D"]` {
		t.Errorf("the sheets are %s", got)
	}
	rows, _ := f.GetRows("sites", excelize.Options{RawCellValue: true})
	if got := fmt.Sprintf("%q", rows); got != `[["name" "head_m" "open"] ["=1+1" "-2.5" "1"] ["007" "0" "0"] [" <a&\"é\x01_x0041_" "" "1"]]` {
		t.Errorf("the rows are %s", got)
	}
	for place, want := range map[string]excelize.CellType{"A2": excelize.CellTypeInlineString, "A3": excelize.CellTypeInlineString, "B2": excelize.CellTypeUnset, "C2": excelize.CellTypeBool} {
		kind, _ := f.GetCellType("sites", place)
		if formula, _ := f.GetCellFormula("sites", place); kind != want || formula != "" {
			t.Errorf("%s has type %v and formula %q", place, kind, formula)
		}
	}
	if long, _ := f.GetCellValue("sites 2", "A3"); !strings.HasSuffix(long, cutMark) || len([]rune(long)) > 32767 {
		t.Errorf("a long text kept %d characters, or does not say that it was cut", len([]rune(long)))
	}
	if !bytes.Equal(content(t, path), content(t, writeWorkbook(t))) {
		t.Error("the same rows gave two different files")
	}
}

func TestGDALOpensTheWorkbook(t *testing.T) {
	if _, err := exec.LookPath("ogrinfo"); err != nil {
		t.Skip("GDAL's ogrinfo is not installed")
	}
	out, err := exec.Command("ogrinfo", writeWorkbook(t), "sites").CombinedOutput()
	if err != nil || !bytes.Contains(out, []byte("name (String) = =1+1")) || !bytes.Contains(out, []byte("head_m (Real) = -2.5")) {
		t.Errorf("%v: %s", err, out)
	}
}

func TestFailedWorkbookIsRemoved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "book.xlsx")
	w, err := CreateWorkbook(path)
	if err != nil {
		t.Fatal(err)
	}
	w.AddSheet("a", batch.Schema[sheetRow]())
	w.Write(batch.Encode([]sheetRow{{HeadM: math.Inf(1)}}))
	err = w.Close()
	if _, gone := os.Stat(path); err == nil || gone == nil {
		t.Errorf("Close returned %v, and Stat %v", err, gone)
	}
}
