package decode

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unsafe"

	"github.com/paulmach/orb"
)

// WKB geometry types.
const (
	wkbPoint = iota + 1
	wkbLine
	wkbPolygon
	wkbMultiPoint
	wkbMultiLine
	wkbMultiPolygon
	wkbCollection
	wkbArc
	wkbCompoundCurve
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
)

var (
	errShort  = errors.New("the geometry is cut short or damaged; export the file again")
	errCurves = errors.New("curved geometry is not supported; convert the file with ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE")
)

type wkb struct {
	data  []byte
	order binary.ByteOrder
	err   error
	// owned is all of the data, if the geometry may take over its memory.
	// That halves the cost of reading a large layer.
	owned []byte
}

// WKB reads ISO or extended well-known binary, and drops heights and measures.
// The curve types are read where all their pieces are straight.
func WKB(data []byte) (orb.Geometry, error) {
	if len(data) == 0 {
		return nil, nil
	}
	return (&wkb{data: data}).read()
}

func (w *wkb) read() (orb.Geometry, error) {
	g := w.geometry(0)
	if w.err != nil {
		return nil, w.err
	}
	return g, nil
}

func (w *wkb) fail(err error) {
	if w.err == nil {
		w.data = nil
		w.err = err
	}
}

func (w *wkb) take(n int) []byte {
	if n > len(w.data) {
		w.fail(errShort)
		return make([]byte, n) // n is small, or was checked by count
	}
	taken := w.data[:n]
	w.data = w.data[n:]
	return taken
}

// count reads a number of items, each of which needs size bytes of what is left.
func (w *wkb) count(size int) int {
	n := w.order.Uint32(w.take(4))
	if uint64(n) > uint64(len(w.data)/size) {
		w.fail(errShort)
		return 0
	}
	return int(n)
}

func (w *wkb) path(stride int) []orb.Point {
	n := w.count(stride)
	if n > MaxVertices {
		w.fail(errVertices)
		return nil
	}
	if w.owned == nil || n == 0 || stride != pointBytes || w.order != binary.LittleEndian || !littleEndianHost {
		return points(w.take(n*stride), stride, w.order)
	}
	// Slide the points back to where they are aligned, over bytes already read.
	// They cannot reach the path before, which ends on such a place.
	at := len(w.owned) - len(w.data)
	at -= int(uintptr(unsafe.Pointer(&w.owned[at])) % 8)
	copy(w.owned[at:], w.take(pointBytes*n))
	return unsafe.Slice((*orb.Point)(unsafe.Pointer(&w.owned[at])), n)
}

// header returns the type and the bytes in a position.
func (w *wkb) header() (kind uint32, stride int) {
	w.order = binary.LittleEndian
	if mark := w.take(1)[0]; mark == 0 {
		w.order = binary.BigEndian
	} else if mark != 1 {
		w.fail(errShort)
	}
	code := w.order.Uint32(w.take(4))
	// Extended WKB has these flags. ISO WKB adds 1000 to the type for Z, and 2000 for M.
	const (
		hasZ    = 1 << 31
		hasM    = 1 << 30
		hasSRID = 1 << 29
	)
	if code&hasSRID != 0 {
		w.take(4)
	}
	kind = code & (hasSRID - 1)
	stride = pointBytes
	if kind >= 4000 {
		return kind, stride
	}
	if code&hasZ != 0 || kind/1000&1 != 0 {
		stride += 8
	}
	if code&hasM != 0 || kind/1000&2 != 0 {
		stride += 8
	}
	return kind % 1000, stride
}

func (w *wkb) geometry(depth int) orb.Geometry {
	if depth > MaxDepth {
		w.fail(errDepth)
		return nil
	}
	kind, stride := w.header()
	switch kind {
	case wkbPoint:
		return points(w.take(stride), stride, w.order)[0]
	case wkbLine:
		return orb.LineString(w.path(stride))
	case wkbPolygon:
		var p orb.Polygon
		for n := w.count(4); n > 0 && w.err == nil; n-- {
			p = append(p, w.path(stride))
		}
		return p
	case wkbMultiPoint:
		return orb.MultiPoint(members[orb.Point](w, depth))
	case wkbMultiLine, wkbMultiCurve:
		return orb.MultiLineString(members[orb.LineString](w, depth))
	case wkbMultiPolygon, wkbMultiSurface:
		return orb.MultiPolygon(members[orb.Polygon](w, depth))
	case wkbCollection:
		return orb.Collection(members[orb.Geometry](w, depth))
	case wkbCompoundCurve:
		var line orb.LineString
		for _, piece := range members[orb.LineString](w, depth) {
			line = append(line, piece...)
		}
		return line
	case wkbCurvePolygon:
		var p orb.Polygon
		for _, ring := range members[orb.LineString](w, depth) {
			p = append(p, orb.Ring(ring))
		}
		return p
	case wkbArc:
		w.fail(errCurves)
	default:
		w.fail(fmt.Errorf("WKB type %d is not supported; convert the file with ogr2ogr -nlt MULTIPOLYGON out.gpkg FILE", kind))
	}
	return nil
}

func members[T orb.Geometry](w *wkb, depth int) (all []T) {
	for n := w.count(9); n > 0 && w.err == nil; n-- {
		member, ok := w.geometry(depth + 1).(T)
		if !ok {
			w.fail(errShort)
		}
		all = append(all, member)
	}
	return all
}
