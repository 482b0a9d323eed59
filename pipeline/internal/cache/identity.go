package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"reflect"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// identify hashes each site. It walks the whole struct, so that a field added
// to site.Site cannot be left out.
func identify(sites []site.Site) []ID {
	ids := make([]ID, len(sites))
	var h hasher
	for i := range sites {
		h.text = h.text[:0]
		h.value(reflect.ValueOf(&sites[i]).Elem())
		sum := sha256.Sum256(h.text)
		ids[i] = ID(sum[:])
	}
	return ids
}

type hasher struct {
	text    []byte
	lastCRS crs.CRS
	lastID  ID
}

var (
	crsType  = reflect.TypeFor[crs.CRS]()
	ringType = reflect.TypeFor[orb.Ring]()
)

func (h *hasher) count(n int) { h.text = binary.AppendVarint(h.text, int64(n)) }

func (h *hasher) float(x float64) {
	if math.IsNaN(x) {
		h.text = append(h.text, 0)
		return
	}
	h.text = binary.LittleEndian.AppendUint64(append(h.text, 1), math.Float64bits(x))
}

func (h *hasher) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Float64, reflect.Float32:
		h.float(v.Float())
	case reflect.String:
		h.count(v.Len())
		h.text = append(h.text, v.String()...)
	case reflect.Bool:
		if v.Bool() {
			h.count(1)
		} else {
			h.count(0)
		}
	case reflect.Struct:
		if v.Type() == crsType {
			h.crs(*v.Addr().Interface().(*crs.CRS))
			return
		}
		for i := range v.NumField() {
			h.value(v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		h.list(v)
	case reflect.Pointer:
		if v.IsNil() {
			h.count(0)
		} else {
			h.count(1)
			h.value(v.Elem())
		}
	default:
		if v.CanInt() {
			h.text = binary.AppendVarint(h.text, v.Int())
		} else {
			h.text = binary.AppendUvarint(h.text, v.Uint())
		}
	}
}

func (h *hasher) list(v reflect.Value) {
	h.count(v.Len())
	switch {
	case v.Type() == ringType:
		for _, p := range v.Interface().(orb.Ring) {
			h.text = binary.LittleEndian.AppendUint64(h.text, math.Float64bits(p[0]))
			h.text = binary.LittleEndian.AppendUint64(h.text, math.Float64bits(p[1]))
		}
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		h.text = append(h.text, v.Bytes()...)
	default:
		for i := range v.Len() {
			h.value(v.Index(i))
		}
	}
}

func (h *hasher) crs(c crs.CRS) {
	if !c.Known() {
		h.count(0)
		return
	}
	if c != h.lastCRS {
		h.lastCRS = c
		h.lastID = Sum([]byte(c.WKT()))
	}
	h.text = append(append(h.text, 1), h.lastID[:]...)
}
