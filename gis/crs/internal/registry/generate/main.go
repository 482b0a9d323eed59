// Generate extracts the registry's table from PROJ's database.
//
//	generate proj.db epsg.tsv.gz
package main

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"strconv"
	"strings"

	_ "modernc.org/sqlite"
)

type extract struct {
	db    *sql.DB
	out   io.Writer
	units map[string]float64 // metres, radians or unity, by EPSG code
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: generate proj.db epsg.tsv.gz")
	}
	db, err := sql.Open("sqlite", "file:"+os.Args[1]+"?mode=ro")
	check(err)
	var packed bytes.Buffer
	zw, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	check(err)
	x := &extract{db: db, out: zw, units: map[string]float64{}}
	for _, r := range x.query(`select code, conv_factor from unit_of_measure where auth_name = 'EPSG'`) {
		x.units[r[0]] = number(r[1])
	}
	x.datums()
	x.systems(x.shifts())
	for _, r := range x.query(`select code, horiz_crs_code from compound_crs where auth_name = 'EPSG' order by code`) {
		x.record("V", r...)
	}
	for _, r := range x.query(`select conversion_code, min(code) from projected_crs where auth_name = 'EPSG' group by 1 order by 1`) {
		x.record("P", r...)
	}
	check(zw.Close())
	check(os.WriteFile(os.Args[2], packed.Bytes(), 0o644))
}

func (x *extract) datums() {
	ellipsoids := map[string][]string{}
	for _, r := range x.query(`select code, name, semi_major_axis, uom_code, inv_flattening, semi_minor_axis
		from ellipsoid where auth_name = 'EPSG' order by code`) {
		inverse := number(r[4])
		if a, b := number(r[2]), number(r[5]); r[4] == "" && a != b {
			inverse = a / (a - b)
		}
		ellipsoids[r[0]] = []string{r[1], text(x.convert(r[2], r[3])), text(inverse)}
		x.record("E", r[0], ellipsoids[r[0]][1], text(inverse))
	}
	for _, r := range x.query(`select d.code, d.name, d.ellipsoid_code, m.longitude, m.uom_code
		from geodetic_datum d join prime_meridian m on m.auth_name = 'EPSG' and m.code = d.prime_meridian_code
		where d.auth_name = 'EPSG' order by d.deprecated, d.code`) {
		geographic := x.query(`select code, name from geodetic_crs where auth_name = 'EPSG' and datum_code = ?
			and type = 'geographic 2D' order by deprecated, code not between 4120 and 4999, code limit 1`, r[0])
		if len(geographic) == 0 {
			continue
		}
		fields := append([]string{r[0], r[1]}, ellipsoids[r[2]]...)
		fields = append(fields, text(x.convert(r[3], r[4])), geographic[0][0], geographic[0][1])
		for _, a := range x.query(`select distinct alt_name from alias_name where auth_name = 'EPSG' and
			(table_name = 'geodetic_datum' and code = ? or table_name = 'geodetic_crs' and source = 'ESRI' and code = ?)
			order by 1`, r[0], geographic[0][0]) {
			fields = append(fields, a[0])
		}
		x.record("D", fields...)
	}
}

func (x *extract) systems(shifts map[string][]shift) {
	const common = `c.code, c.name, c.deprecated, g.datum_code, c.coordinate_system_code`
	parameters := ""
	for i := 1; i <= 7; i++ {
		parameters += fmt.Sprintf(", v.param%d_code, v.param%[1]d_value, v.param%[1]d_uom_code", i)
	}
	rows := x.query(`select ` + common + `, '' from geodetic_crs c join geodetic_crs g using (auth_name, code)
		where c.auth_name = 'EPSG' and c.type like 'geographic%' order by c.code`)
	rows = append(rows, x.query(`select `+common+`, v.method_name`+parameters+` from projected_crs c
		join geodetic_crs g on g.auth_name = 'EPSG' and g.code = c.geodetic_crs_code
		join conversion v on v.auth_name = 'EPSG' and v.code = c.conversion_code
		where c.auth_name = 'EPSG' order by c.code`)...)
	areas := x.areas("geodetic_crs", "projected_crs")
	for _, r := range rows {
		axes := x.query(`select orientation, uom_code from axis where coordinate_system_auth_name = 'EPSG'
			and coordinate_system_code = ? order by coordinate_system_order`, r[4])
		unit := x.convert("1", axes[0][1])
		if unit == 0 { // degrees, minutes and seconds: files hold plain degrees
			unit = 1
		}
		b := areas[r[0]]
		fields := []string{r[0], r[1], r[2], r[3], bestShift(shifts[r[3]], b), text(unit),
			strings.ToLower(axes[0][0][:1] + axes[1][0][:1]), text(b[0]), text(b[1]), text(b[2]), text(b[3]), r[5]}
		for p := r[6:]; len(p) > 0 && p[0] != ""; p = p[3:] {
			fields = append(fields, p[0], text(x.convert(p[1], p[2])))
		}
		x.record("C", fields...)
	}
}

// convert returns a value in degrees, metres or unity.
func (x *extract) convert(value, unit string) float64 {
	v := number(value)
	switch {
	case unit == "9110": // sexagesimal, written DDD.MMSSsss
		whole, part, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'f', 11, 64), ".")
		return math.Copysign(number(whole)+number(part[:2])/60+number(part[2:4]+"."+part[4:])/3600, v)
	case unit == "9102" || unit == "9122":
		return v
	case strings.HasPrefix(unit, "91") || unit == "1031":
		return v * x.units[unit] * 180 / math.Pi
	}
	return v * x.units[unit]
}

func (x *extract) record(kind string, fields ...string) {
	_, err := io.WriteString(x.out, "\n"+kind+strings.Join(fields, "\t"))
	check(err)
}

// query returns every row as text, with "" for null.
func (x *extract) query(statement string, args ...any) (table [][]string) {
	rows, err := x.db.Query(statement, args...)
	check(err)
	columns, err := rows.Columns()
	check(err)
	cells := make([]any, len(columns))
	for i := range cells {
		cells[i] = new(sql.NullString)
	}
	for rows.Next() {
		check(rows.Scan(cells...))
		var row []string
		for _, c := range cells {
			row = append(row, c.(*sql.NullString).String)
		}
		table = append(table, row)
	}
	check(rows.Err())
	return table
}

func number(s string) float64 {
	if s == "" {
		return 0
	}
	v, err := strconv.ParseFloat(s, 64)
	check(err)
	return v
}

func text(v float64) string { return strconv.FormatFloat(v, 'g', 14, 64) }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
