package crs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// FromCF reads the attributes of a NetCDF grid-mapping variable, as the CF
// conventions define them. Coordinates and the false origin are in metres,
// unless the attributes include WKT that says otherwise.
func FromCF(text map[string]string, numbers map[string][]float64) (CRS, error) {
	if wkt := cmp.Or(text["crs_wkt"], text["spatial_ref"], text["esri_pe_string"]); wkt != "" {
		return Parse(wkt)
	}
	name := text["grid_mapping_name"]
	code := cmp.Or(text["epsg_code"], text["EPSG_code"])
	if other := cmp.Or(code, text["proj4"], text["proj4_params"], text["proj4string"]); name == "" && other != "" {
		return Parse(other)
	}
	d := &definition{name: text["projected_crs_name"], unit: 1, values: unset()}
	d.datum.readCF(text, numbers)
	if name != "latitude_longitude" {
		if err := d.setMethod(name); err != nil {
			return CRS{}, fmt.Errorf("grid mapping: %w", err)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(numbers)) {
		if s, ok := slotsByName[nameKey(key)]; ok && len(numbers[key]) > 0 {
			d.values[s] = numbers[key][0]
		}
	}
	copy(d.values[parallel1:parallel2+1], numbers["standard_parallel"])
	// Attributes in single precision miss the registered values by a little, so a stated code that is close wins.
	if c, err := Parse(code); err == nil && c.d.method == d.method && c.d.unit == 1 {
		return c, nil
	}
	return d.identify()
}

func (d *datum) readCF(text map[string]string, numbers map[string][]float64) {
	first := func(key string) float64 {
		if len(numbers[key]) == 0 {
			return 0
		}
		return numbers[key][0]
	}
	name := cmp.Or(text["horizontal_datum_name"], text["geographic_crs_name"])
	var named bool
	*d, named = datumNamed(name)
	if !named {
		d.name = name
		d.ellipsoid = wgs84Ellipsoid
	}
	if major := cmp.Or(first("semi_major_axis"), first("earth_radius")); major != 0 {
		d.setAxes(major, cmp.Or(first("semi_minor_axis"), major))
		d.ellipsoid.InverseFlattening = cmp.Or(first("inverse_flattening"), d.ellipsoid.InverseFlattening)
	}
	d.meridianDeg = cmp.Or(first("longitude_of_prime_meridian"), d.meridianDeg)
	if shift := numbers["towgs84"]; len(shift) > 0 {
		d.setShift(shift)
	}
}
