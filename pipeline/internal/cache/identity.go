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

// hasher builds the bytes that are hashed for one site. It remembers the hash of the
// last CRS, which is slow to work out and seldom changes.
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

func (h *hasher) flag(set bool) {
	if set {
		h.text = append(h.text, 1)
	} else {
		h.text = append(h.text, 0)
	}
}

// float treats every NaN alike, whatever its bits.
func (h *hasher) float(x float64) {
	known := !math.IsNaN(x)
	h.flag(known)
	if known {
		h.text = binary.LittleEndian.AppendUint64(h.text, math.Float64bits(x))
	}
}

func (h *hasher) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Float64, reflect.Float32:
		h.float(v.Float())
	case reflect.String:
		h.count(v.Len())
		h.text = append(h.text, v.String()...)
	case reflect.Bool:
		h.flag(v.Bool())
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
		h.flag(v.IsNil())
		if !v.IsNil() {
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
			h.text = binary.LittleEndian.AppendUint64(h.text, math.Float64bits(p.X()))
			h.text = binary.LittleEndian.AppendUint64(h.text, math.Float64bits(p.Y()))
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
	h.flag(c.Known())
	if !c.Known() {
		return
	}
	if c != h.lastCRS {
		h.lastCRS = c
		h.lastID = Sum([]byte(c.WKT()))
	}
	h.text = append(h.text, h.lastID[:]...)
}
