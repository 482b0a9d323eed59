package table

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// workbook has excelize, an independent writer, save the clean table below a
// title on a second sheet, with typed and formatted cells.
func workbook(t testing.TB, change func(*excelize.File)) []byte {
	f := excelize.NewFile()
	f.SetCellStr("Sheet1", "A1", "Notes on the survey")
	f.NewSheet("Sites")
	for place, row := range map[string][]any{
		"B1": {"Mills"},
		"B3": {"Site ID", "name", "gross_head_m", "area_km2", "existing_civils", "surveyed"},
		"B4": {7, "Café mill", 2.5, "1.234,5", true, time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC)},
		"B6": {"W2", `Falls, "upper" `, 1.125, nil, "No", "15 March 2024"},
	} {
		f.SetSheetRow("Sites", place, &row)
	}
	for place, code := range map[string]string{"B4": "000", "D4": `0.0 "m"`, "D6": "[Red]0.0"} {
		style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		f.SetCellStyle("Sites", place, place, style)
	}
	change(f)
	b, err := f.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestWorkbook(t *testing.T) {
	yes := true
	for name, c := range map[string]struct {
		change      func(*excelize.File)
		sheet, want string
	}{
		"sheet found":    {func(*excelize.File) {}, "", cleanResult},
		"sheet named":    {func(f *excelize.File) { f.CopySheet(1, 0) }, "sites", cleanResult},
		"sheet numbered": {func(*excelize.File) {}, "2", cleanResult},
		"sheets alike":   {func(f *excelize.File) { f.CopySheet(1, 0) }, "", `any of the sheets "Sheet1", "Sites"; set sheet`},
		"no such sheet":  {func(*excelize.File) {}, "x", `there is no sheet "x"`},
		"1904 dates": {func(f *excelize.File) {
			f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &yes})
			f.SetCellValue("Sites", "G4", time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC))
		}, "", cleanResult},
		"text beside numbers": {func(f *excelize.File) { f.SetCellStr("Sites", "E6", "1.125") }, "", "|1.125|1125|"},
		"row numbers":         {func(f *excelize.File) { f.SetCellStr("Sites", "D6", "high") }, "", "row 6, gross_head_m"},
	} {
		got, err := describe(Parse("f", workbook(t, c.change), Options{Known: siteColumns, Sheet: c.sheet}))
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

const (
	sheetXML = `<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>gross_head_m</t></is></c></row>` +
		`<row r="3"><c r="A3" t="str"><f>X</f><v>a_x000A_b</v></c><c r="B3" s="0"><v>0.10000000000000001</v></c></row></sheetData></worksheet>`
	stringsXML = `<sst><si><r><t>site</t></r><r><t>_id</t></r><rPh><t>guide</t></rPh></si></sst>`
	stylesXML  = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="General"/></numFmts><cellXfs><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>`
)

func workbookOf(sheet, shared, styles string) []byte {
	return []byte(zipped(map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="a" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Type="x/worksheet" Target="/xl/a.xml"/>` +
			`<Relationship Id="2" Type="x/sharedStrings" Target="b.xml"/><Relationship Id="3" Type="x/styles" Target="c.xml"/></Relationships>`,
		"xl/a.xml": sheet, "xl/b.xml": shared, "xl/c.xml": styles,
	}))
}

func TestWorkbookMarkup(t *testing.T) {
	for sheet, want := range map[string]string{
		sheetXML: "a\nb||0.1|",
		strings.Replace(sheetXML, "<v>0.10000000000000001</v>", "<f>1+1</f>", 1): "FORMULA-NOT-CALCULATED",
		strings.Replace(sheetXML, `r="3"`, `r="2000000000"`, 1):                  "damaged",
		strings.Replace(sheetXML, "<v>0</v>", "<v>9</v>", 1):                     "damaged",
		strings.TrimSuffix(sheetXML, "</sheetData></worksheet>"):                 "damaged",
	} {
		got, err := describe(Parse("f", workbookOf(sheet, stringsXML, stylesXML), Options{Known: siteColumns}))
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// FuzzWorkbook varies the parts, since a change to the archive fails its checksum.
func FuzzWorkbook(f *testing.F) {
	f.Add(sheetXML, stringsXML, stylesXML)
	f.Fuzz(func(t *testing.T, sheet, shared, styles string) {
		if table, err := Parse("f", workbookOf(sheet, shared, styles), Options{}); err == nil {
			touch(t, table)
		}
	})
}
