package raster

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"maps"
	"slices"
	"testing"
)

// axis is a NetCDF dimension with its coordinate variable.
type axis struct {
	name       string
	attributes map[string]string
	values     []float64
}

// bigEndian appends numbers, and strings as NetCDF stores them.
func bigEndian(b []byte, items ...any) []byte {
	for _, item := range items {
		switch v := item.(type) {
		case int:
			b = binary.BigEndian.AppendUint32(b, uint32(v))
		case string:
			b = append(bigEndian(b, len(v)), v...)
			b = append(b, make([]byte, (4-len(v)%4)%4)...)
		default:
			b, _ = binary.Append(b, binary.BigEndian, v) // Only slices of numbers come here.
		}
	}
	return b
}

// classicFile returns a NetCDF classic file of doubles, with one grid on the axes.
func classicFile(grid axis, axes ...axis) []byte {
	const dimensionList, variableList, attributeList, typeText, typeDouble = 10, 11, 12, 2, 6
	variables := append(slices.Clone(axes), grid)
	header := func(offset int) []byte {
		b := bigEndian([]byte("CDF\x01"), 0, dimensionList, len(axes))
		for _, a := range axes {
			b = bigEndian(b, a.name, len(a.values))
		}
		b = bigEndian(b, 0, 0, variableList, len(variables))
		for i, v := range variables {
			if i < len(axes) {
				b = bigEndian(b, v.name, 1, i)
			} else {
				b = bigEndian(b, v.name, len(axes))
				for d := range axes {
					b = bigEndian(b, d)
				}
			}
			b = bigEndian(b, attributeList, len(v.attributes))
			for _, name := range slices.Sorted(maps.Keys(v.attributes)) {
				b = bigEndian(b, name, typeText, v.attributes[name])
			}
			b = bigEndian(b, typeDouble, 8*len(v.values), offset)
			offset += 8 * len(v.values)
		}
		return b
	}
	b := header(len(header(0)))
	for _, v := range variables {
		b = bigEndian(b, v.values)
	}
	return b
}

func zipped(t *testing.T, members map[string][]byte) []byte {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		w, err := z.Create(name)
		if err == nil {
			_, err = w.Write(members[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}
