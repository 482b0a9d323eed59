package main

import (
	"math"
	"slices"
	"strings"
)

// area is west, south, east and north. East is less than west across the antimeridian.
type area [4]float64

func (a area) overlap(b area) (sum float64) {
	for _, r := range []*area{&a, &b} {
		if r[2] < r[0] {
			r[2] += 360
		}
	}
	for _, turn := range []float64{-360, 0, 360} {
		sum += max(0, min(a[2], b[2]+turn)-max(a[0], b[0]+turn))
	}
	return sum * max(0, min(a[3], b[3])-max(a[1], b[1]))
}

func (x *extract) areas(tables ...string) map[string]area {
	areas := map[string]area{}
	for _, r := range x.query(`select object_code, min(west_lon), min(south_lat), max(east_lon), max(north_lat)
		from usage u join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
		where object_auth_name = 'EPSG' and object_table_name in ('` + strings.Join(tables, "','") + `') group by 1`) {
		areas[r[0]] = area{number(r[1]), number(r[2]), number(r[3]), number(r[4])}
	}
	return areas
}

type shift struct {
	code      string
	accuracyM float64
	area      area
}

// shifts writes each current Helmert transformation to WGS 84, and returns them by datum.
func (x *extract) shifts() map[string][]shift {
	byDatum := map[string][]shift{}
	areas := x.areas("helmert_transformation")
	for _, r := range x.query(`select h.code, h.name, coalesce(accuracy, 999), g.datum_code, method_code,
		tx, ty, tz, translation_uom_code, rx, ry, rz, rotation_uom_code, scale_difference, scale_difference_uom_code, px, py, pz
		from helmert_transformation_table h join geodetic_crs g on g.auth_name = 'EPSG' and g.code = source_crs_code
		where h.auth_name = 'EPSG' and target_crs_code = 4326 and not h.deprecated and method_code in (9603, 9606, 9607, 9636)
		and not exists (select 1 from supersession where superseded_table_name = 'helmert_transformation'
			and replacement_table_name = 'helmert_transformation' and superseded_code = h.code and same_source_target_crs)
		order by h.code`) {
		var t, arcsec, pivot [3]float64
		for i := range 3 {
			t[i] = x.convert(r[5+i], r[8])
			arcsec[i] = 3600 * x.convert(r[9+i], r[12])
			pivot[i] = number(r[15+i])
			if r[4] == "9607" || r[4] == "9636" { // the coordinate frame convention turns the other way
				arcsec[i] = 0 - arcsec[i]
			}
		}
		scale := x.convert(r[13], r[14])
		fields := slices.Clone(r[:3])
		for i := range 3 { // Molodensky-Badekas turns about a pivot; move that into the translation.
			j := (i + 1) % 3
			k := (i + 2) % 3
			turn := (arcsec[j]*pivot[k] - arcsec[k]*pivot[j]) * math.Pi / 180 / 3600
			fields = append(fields, text(t[i]-scale*pivot[i]-(1+scale)*turn))
		}
		x.record("S", append(fields, text(arcsec[0]), text(arcsec[1]), text(arcsec[2]), text(scale*1e6))...)
		byDatum[r[3]] = append(byDatum[r[3]], shift{code: r[0], accuracyM: number(r[2]), area: areas[r[0]]})
	}
	// A datum counted from Paris, Ferro or Rome shares the shifts of its Greenwich
	// twin, if the prime meridian is all that parts them.
	for _, r := range x.query(`select s.datum_code, t.datum_code, param1_value, param1_uom_code, m.longitude, m.uom_code
		from other_transformation o
		join geodetic_crs s on s.auth_name = 'EPSG' and s.code = source_crs_code
		join geodetic_crs t on t.auth_name = 'EPSG' and t.code = target_crs_code
		join geodetic_datum d on d.auth_name = 'EPSG' and d.code = s.datum_code
		join prime_meridian m on m.auth_name = 'EPSG' and m.code = d.prime_meridian_code
		where o.auth_name = 'EPSG' and method_code = 9601 and not o.deprecated order by o.code`) {
		if math.Abs(x.convert(r[2], r[3])-x.convert(r[4], r[5])) < 1e-8 {
			byDatum[r[0]] = append(byDatum[r[0]], byDatum[r[1]]...)
		}
	}
	return byDatum
}

// bestShift picks the most accurate of the shifts that cover nearly as much of
// a system's area as any does. One shift for the whole system keeps polygons
// whole, where a choice for each point would tear them at the borders.
func bestShift(shifts []shift, a area) string {
	widest := 0.0
	for _, s := range shifts {
		widest = max(widest, s.area.overlap(a))
	}
	best := shift{code: "0", accuracyM: math.Inf(1)}
	for _, s := range shifts {
		cover := s.area.overlap(a)
		if cover >= 0.75*widest && (s.accuracyM < best.accuracyM || s.accuracyM == best.accuracyM && cover > best.area.overlap(a)) {
			best = s
		}
	}
	return best.code
}
