package raster

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/headrace/headrace/gis/raster/internal/bil"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

type files = map[string][]byte
type attributes = map[string]string

// folder writes files into a new folder, and returns its path.
func folder(t *testing.T, all files) string {
	dir := t.TempDir()
	for name, b := range all {
		if err := os.WriteFile(filepath.Join(dir, name), b, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// climate is the mm a day that fall in each month, in each of two by two cells.
type climate [12][4]float64

func randomClimate(seed uint64) (c climate) {
	random := rand.New(rand.NewPCG(seed, 1))
	for m := range c {
		for cell := range c[m] {
			c[m][cell] = 0.5 + 9*random.Float64()
		}
	}
	return c
}

// on returns the cells of a date's month, times a factor.
func (c climate) on(date time.Time, factor float64) (cells []float64) {
	for _, rate := range c[date.Month()-1] {
		cells = append(cells, rate*factor)
	}
	return cells
}

// year is the closed form: each month's rate times its mean length.
func (c climate) year() []float32 {
	cells := make([]float32, 4)
	for m, days := range []float64{31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31} {
		for cell := range cells {
			cells[cell] += float32(c[m][cell] * days)
		}
	}
	return cells
}

var (
	firstDay   = time.Date(2021, 1, 1, 0, 0, 0, 0, time.UTC)
	latitudes  = axis{name: "lat", attributes: attributes{"units": "degrees_north"}, values: []float64{1.5, 0.5}}
	longitudes = axis{name: "lon", attributes: attributes{"units": "degrees_east"}, values: []float64{0.5, 1.5}}
)

// everyMonth returns the starts of four years of months, which hold one leap day.
func everyMonth() (dates []time.Time) {
	for m := range 48 {
		dates = append(dates, firstDay.AddDate(0, m, 0))
	}
	return dates
}

// everyHours returns a year of times, of which the last is the next New Year's midnight.
func everyHours(hours int) (dates []time.Time) {
	for h := hours; h <= 365*24; h += hours {
		dates = append(dates, firstDay.Add(time.Duration(h)*time.Hour))
	}
	return dates
}

func daysIn(month time.Time) float64 { return month.AddDate(0, 1, 0).Sub(month).Hours() / 24 }

func timeAxis(dates []time.Time) axis {
	a := axis{name: "time", attributes: attributes{"units": "seconds since 1970-01-01"}}
	for _, date := range dates {
		a.values = append(a.values, float64(date.Unix()))
	}
	return a
}

func variable(name string, a attributes, dates []time.Time, cells func(time.Time) []float64) axis {
	v := axis{name: name, attributes: a}
	for _, date := range dates {
		v.values = append(v.values, cells(date)...)
	}
	return v
}

func series(name string, a attributes, dates []time.Time, cells func(time.Time) []float64) []byte {
	return classicFile(variable(name, a, dates, cells), timeAxis(dates), latitudes, longitudes)
}

func era5(stepType string) attributes { return attributes{"units": "m", "GRIB_stepType": stepType} }

func asciiGrid(cells []float64) []byte {
	return fmt.Appendf(nil, "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n%v %v\n%v %v\n", cells[0], cells[1], cells[2], cells[3])
}

const bilHeader = "NROWS 2\nNCOLS 2\nNBITS 64\nPIXELTYPE FLOAT\nBYTEORDER M\nULXMAP 0.5\nULYMAP 1.5\nXDIM 1\nYDIM 1\n"

// form is one way to ship a climate.
type form struct {
	files           files
	variable, units string
}

func (c climate) era5Forms(t *testing.T) map[string]form {
	months := everyMonth()
	metresADay := func(date time.Time) []float64 { return c.on(date, 1e-3) }
	negative := func(date time.Time) []float64 { return c.on(date, -1e-3) }
	oneHour := func(date time.Time) []float64 { return c.on(date, 1e-3/24) }
	sinceMidnight := func(date time.Time) []float64 {
		before := date.Add(-time.Hour)
		return c.on(before, 1e-3*float64(before.Hour()+1)/24)
	}
	dates := axis{name: "date", attributes: attributes{"long_name": "date"}}
	for _, m := range months {
		dates.values = append(dates.values, float64(m.Year()*10000+int(m.Month())*100+1))
	}
	// Every December is provisional, so the year needs both versions.
	versions := variable("tp", attributes{"units": "m"}, months, func(date time.Time) []float64 {
		absent := slices.Repeat([]float64{math.NaN()}, 4)
		if date.Month() == time.December {
			return append(absent, metresADay(date)...)
		}
		return append(metresADay(date), absent...)
	})
	expver := axis{name: "expver", attributes: attributes{"long_name": "expver"}, values: []float64{1, 5}}
	means := series("tp", era5("avgad"), months, metresADay)
	download := zipped(t, files{"avgad.nc": means, "avgua.nc": series("t2m", attributes{"units": "K"}, months, metresADay)})
	return map[string]form{
		"ERA5 monthly":         {files: files{"a.nc": means}},
		"ERA5 older download":  {files: files{"a.nc": series("ro", attributes{"units": "m", "long_name": "Runoff"}, months, metresADay)}},
		"ERA5 six-hourly":      {files: files{"a.nc": series("tp", era5("accum"), everyHours(6), oneHour)}},
		"ERA5-Land hourly":     {files: files{"a.nc": series("tp", era5("accum"), everyHours(1), sinceMidnight)}},
		"ERA5-Land six-hourly": {files: files{"a.nc": series("tp", era5("accum"), everyHours(6), sinceMidnight)}},
		"ERA5 evaporation":     {files: files{"a.nc": series("pev", era5("avgad"), months, negative)}},
		"sign already turned":  {files: files{"a.nc": series("pev", era5("avgad"), months, metresADay)}},
		"sign stated":          {files: files{"a.nc": series("pev", era5("avgad"), months, negative)}, units: "-1 m/day"},
		"period stated":        {files: files{"a.nc": series("tp", era5("accum"), months, oneHour)}, units: "m/h"},
		"date axis":            {files: files{"a.nc": classicFile(variable("tp", attributes{"units": "m"}, months, metresADay), dates, latitudes, longitudes)}},
		"expver":               {files: files{"a.nc": classicFile(versions, timeAxis(months), expver, latitudes, longitudes)}},
		"zip of step types":    {files: files{"a.zip": download}, variable: "tp"},
	}
}

func (c climate) fileForms() map[string]form {
	forms := map[string]form{}
	add := func(form, name string, b []byte) {
		f := forms[form]
		if f.files == nil {
			f.files = files{}
		}
		f.files[name] = b
		forms[form] = f
	}
	total := func(month time.Time) []float64 { return c.on(month, daysIn(month)) }
	years := map[int][]float64{}
	for i, m := range everyMonth() {
		for _, layout := range []string{"2006.01", "200601", "01_2006", "2006-01-02", "Jan2006"} {
			add("files named "+layout, "v2.0."+m.Format(layout)+".asc", asciiGrid(total(m)))
		}
		add("files of one time", fmt.Sprintf("%c%c.nc", 'z'-i%20, 'a'+i/20), series("p", attributes{"units": "mm"}, []time.Time{m}, total))
		add("BIL", m.Format("200601.bil"), bigEndian(nil, total(m)))
		add("BIL", m.Format("200601.hdr"), []byte(bilHeader))
		years[m.Year()] = append(years[m.Year()], total(m)...)
	}
	for year, months := range years {
		sums := make([]float64, 4)
		for i, mm := range months {
			sums[i%4] += mm
		}
		add("annual files", fmt.Sprintf("rain_%d.asc", year), asciiGrid(sums))
		add("years of twelve bands", fmt.Sprintf("%d.hdr", year), []byte(bilHeader+"NBANDS 12\nLAYOUT BSQ\n"))
		add("years of twelve bands", fmt.Sprintf("%d.bil", year), bigEndian(nil, months))
	}
	for day := range 365 {
		date := firstDay.AddDate(0, 0, day)
		add("days of the year", date.Format("A2006002.asc"), asciiGrid(c.on(date, 1)))
	}
	for _, calendar := range []string{"360", "360_day", "365", "no_leap", "366-days", "Proleptic Gregorian"} {
		months := axis{name: "T", attributes: attributes{"units": "months since 1960-01-01", "calendar": calendar}}
		for m := range 48 {
			months.values = append(months.values, float64(m)+0.5)
		}
		add("calendar "+calendar, "a.nc", classicFile(variable("p", attributes{"units": "mm/month"}, everyMonth(), total), months, latitudes, longitudes))
	}
	return forms
}

func TestOneClimateInEveryFormGivesOneYear(t *testing.T) {
	seeds := uint64(3)
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		c := randomClimate(seed)
		for _, forms := range []map[string]form{c.era5Forms(t), c.fileForms()} {
			for name, f := range forms {
				t.Run(name, func(t *testing.T) {
					g := mustOpen(t, folder(t, f.files), Options{Quantity: WaterDepth, Variable: f.variable, Units: f.units})
					wantFrame(t, g.Frame, Frame{Cols: 2, Rows: 2, West: 0, North: 2, CellWidth: 1, CellHeight: 1})
					wantValues(t, mustRead(t, g, g.all()), c.year(), 1e-5)
				})
			}
		}
	}
}

// The command is the one that refusals suggest.
func TestASeriesConvertedByGDALKeepsItsTimeAxis(t *testing.T) {
	if _, err := exec.LookPath("gdal_translate"); err != nil {
		t.Skip("GDAL is not installed")
	}
	c := randomClimate(3)
	words := strings.Fields(strings.Replace(source.Translate, "INPUT", "a.nc", 1))
	command := exec.Command(words[0], words[1:]...)
	command.Dir = folder(t, c.era5Forms(t)["ERA5 evaporation"].files)
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	g := mustOpen(t, filepath.Join(command.Dir, "converted.tif"), Options{Quantity: WaterDepth})
	wantValues(t, mustRead(t, g, g.all()), c.year(), 1e-5)
}

func TestWhatAFileDoesNotSettleIsRefused(t *testing.T) {
	forms := randomClimate(1).era5Forms(t)
	januaries := files{"2020.01.asc": asciiGrid([]float64{1, 2, 3, 4}), "2021.01.asc": asciiGrid([]float64{1, 2, 3, 4})}
	for want, all := range map[string]files{
		"`units`":                  forms["period stated"].files,
		"`variable` to one of: tp": forms["zip of step types"].files,
		"nothing for February":     januaries,
		"put a.hdr beside it":      {"a.bil": make([]byte, 32)},
		"describes 32 bytes":       {"a.bil": make([]byte, 31), "a.hdr": []byte(bilHeader)},
	} {
		wantError(t, readAll(folder(t, all), Options{Quantity: WaterDepth}), want)
	}
}

func TestPartOfASeriesIsNeverTheYearInSilence(t *testing.T) {
	forms := randomClimate(1).fileForms()
	for _, c := range []struct {
		form, file string
		band       int
	}{
		{form: "calendar 360", file: "a.nc", band: 1},
		{form: "years of twelve bands", file: "2021.bil", band: 1},
		{form: "files of one time", file: "za.nc"},
		{form: "files of one time", file: "za.nc", band: 1},
		{form: "BIL", file: "202101.bil"},
	} {
		g := mustOpen(t, filepath.Join(folder(t, forms[c.form].files), c.file), Options{Quantity: WaterDepth, Band: c.band})
		if !strings.Contains(strings.Join(g.Notices, "\n"), "as if it stood for the year") {
			t.Errorf("%+v: notices %q", c, g.Notices)
		}
	}
}

// The codes are those of the MOD16 user's guide.
func TestRangesOfFillCodes(t *testing.T) {
	most := 9000.0
	for _, c := range []struct {
		pixelType string
		stored    []uint16
		validMax  *float64
	}{
		{pixelType: "SIGNEDINT", stored: []uint16{9000, 32761, 32764, 32766}},
		{pixelType: "UNSIGNEDINT", stored: []uint16{9000, 65529, 65532, 65534}},
		{pixelType: "UNSIGNEDINT", stored: []uint16{9000, 9001, 20000, 20001}, validMax: &most},
	} {
		header := bilHeader + "NBITS 16\nPIXELTYPE " + c.pixelType
		dir := folder(t, files{"a.bil": bigEndian(nil, c.stored), "a.hdr": []byte(header)})
		g := mustOpen(t, dir, Options{Quantity: WaterDepth, Units: "0.1 mm", ValidMax: c.validMax})
		wantValues(t, mustRead(t, g, g.all()), []float32{900, nan, nan, nan}, 1e-6)
	}
}

func TestLongitudesWrapAtAnyMeridian(t *testing.T) {
	for _, c := range []struct{ stored, meant []float64 }{
		{stored: []float64{358.5, 359.5, 0.5, 1.5}, meant: []float64{-1.5, -0.5, 0.5, 1.5}},
		{stored: []float64{358.5, 359.5, 360.5, 361.5}, meant: []float64{-1.5, -0.5, 0.5, 1.5}},
		{stored: []float64{178.5, 179.5, -179.5, -178.5}, meant: []float64{178.5, 179.5, -179.5, -178.5}},
		{stored: []float64{178.5, 179.5, 180.5, 181.5}, meant: []float64{178.5, 179.5, -179.5, -178.5}},
		{stored: []float64{178.5, 179.5, 180.5, 181.5}, meant: []float64{178.5, 179.5, 180.5, 181.5}},
		{stored: []float64{-181.5, -180.5, -179.5, -178.5}, meant: []float64{178.5, 179.5, -179.5, -178.5}},
		{stored: []float64{-303.5, -302.5, -301.5, -300.5}, meant: []float64{56.5, 57.5, 58.5, 59.5}},
	} {
		x := longitudes
		x.values = c.stored
		rain := axis{name: "p", attributes: attributes{"units": "mm"}, values: []float64{1, 2, 3, 4, 1, 2, 3, 4}}
		g := mustOpen(t, folder(t, files{"a.nc": classicFile(rain, latitudes, x)}), Options{Quantity: WaterDepth})
		for i, lon := range c.meant {
			cell := Window{Col: int(math.Floor(lon - g.West)), Cols: 1, Rows: 1}
			if got := mustRead(t, g, cell)[0]; got != float32(i+1) {
				t.Errorf("%v at %g°: %g, want %d", c.stored, lon, got, i+1)
			}
		}
	}
}

func FuzzBIL(f *testing.F) {
	f.Add(bilHeader, make([]byte, 32))
	f.Add("nrows 2\nncols 2\nnbands 2\nlayout bip\nskipbytes 1\ntotalrowbytes 4", make([]byte, 9))
	f.Fuzz(func(t *testing.T, header string, b []byte) {
		im, err := bil.Decode(bytes.NewReader(b), header, ".bil")
		if err != nil {
			return
		}
		if err := im.ReadRect(len(im.Bands)-1, 0, 0, im.Cols, im.Rows, make([]float32, len(b))); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzDatedNames(f *testing.F) {
	f.Add("rain.2020.01.tif", "rain.2020.02.tif")
	f.Add("A2020001", "A2020009")
	f.Fuzz(func(t *testing.T, first, second string) {
		steps := stepsFromNames([]*dataset{{name: first, bands: make([]band, 1)}, {name: second, bands: make([]band, 1)}})
		if steps != nil && (len(steps) != 2 || steps[0].Start == steps[1].Start || !(steps[0].Length() > 0)) {
			t.Fatalf("steps %+v", steps)
		}
	})
}

// FuzzERA5 starts from files with ERA5's axes and attributes.
func FuzzERA5(f *testing.F) {
	cells := func(date time.Time) []float64 { return randomClimate(1).on(date, -1e-3*float64(date.Hour()+1)) }
	hours := everyHours(6)[:8]
	f.Add(series("pev", era5("accum"), hours, cells))
	dates := axis{name: "date", attributes: attributes{"long_name": "date"}, values: []float64{20200101, 20200201, 20200301, 20200401}}
	expver := axis{name: "expver", attributes: attributes{"long_name": "expver"}, values: []float64{1, 5}}
	f.Add(classicFile(variable("tp", era5("avgad"), hours, cells), dates, expver, latitudes, longitudes))
	path := filepath.Join(f.TempDir(), "a.nc")
	f.Fuzz(func(t *testing.T, b []byte) {
		if mayStray(string(b)) {
			t.Skip()
		}
		if err := os.WriteFile(path, b, 0o666); err != nil {
			t.Fatal(err)
		}
		readCorners(t, path)
	})
}

func TestTheCommandForADimensionTooManyWorks(t *testing.T) {
	if _, err := exec.LookPath("gdalmdimtranslate"); err != nil {
		t.Skip("GDAL is not installed")
	}
	c := randomClimate(4)
	rain := variable("p", attributes{"units": "mm/day"}, everyMonth(), func(date time.Time) []float64 {
		return append(c.on(date, 1), c.on(date, 2)...)
	})
	members := axis{name: "member", attributes: attributes{"long_name": "member"}, values: []float64{3, 4}}
	t.Chdir(folder(t, files{"a.nc": classicFile(rain, timeAxis(everyMonth()), members, latitudes, longitudes)}))
	_, advice, _ := strings.Cut(fmt.Sprint(readAll("a.nc", Options{Quantity: WaterDepth})), "convert the file with: ")
	words := strings.Fields(strings.ReplaceAll(advice, "'", ""))
	if len(words) == 0 {
		t.Fatal("no command is suggested")
	}
	if out, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	g := mustOpen(t, "converted.nc", Options{Quantity: WaterDepth})
	wantValues(t, mustRead(t, g, g.all()), c.year(), 1e-5)
}
