package terrain

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

// Version changes whenever the same terrain would be routed or stored
// differently. A cache of Routings should be keyed by it.
const Version = 1

// A stored Routing is a line of JSON and then its arrays, little-endian, in
// chunks that are each followed by the CRC-32 of everything so far.
type header struct {
	Version  int
	CRS      string
	Geometry geometry
	Notices  []string
	Blocks   [][2]int
	Nodes    int
	Overview raster.Frame
}

const chunkValues = 1 << 16

// Write stores r so that [Read] gives an equal Routing.
func (r *Routing) Write(w io.Writer) error {
	h := header{
		Version:  Version,
		CRS:      r.crs.WKT(),
		Geometry: r.geometry,
		Notices:  r.Notices,
		Nodes:    len(r.cells),
		Overview: r.overview.frame,
	}
	for _, b := range r.blocks[1:] {
		h.Blocks = append(h.Blocks, [2]int{b.col, b.row})
	}
	line, err := json.Marshal(h)
	if err != nil {
		return err
	}
	e := encoder{w: w, buf: append(line, '\n')}
	e.flush()
	for _, b := range r.blocks[1:] {
		e.buf = e.buf[:0]
		for _, f := range b.flow {
			e.buf = append(e.buf, byte(f))
		}
		e.flush()
	}
	encode(&e, r.cells, func(c cell) uint32 { return uint32(c) })
	encode(&e, r.end, func(n Node) uint32 { return uint32(n) })
	for _, values := range append(r.values[:], r.overview.heightM) {
		encode(&e, values, math.Float32bits)
	}
	return e.err
}

type encoder struct {
	w   io.Writer
	buf []byte
	sum uint32
	err error
}

func (e *encoder) flush() {
	e.sum = crc32.Update(e.sum, crc32.IEEETable, e.buf)
	if e.err == nil {
		_, e.err = e.w.Write(binary.LittleEndian.AppendUint32(e.buf, e.sum))
	}
}

func encode[T any](e *encoder, values []T, bits func(T) uint32) {
	for ; len(values) > 0; values = values[min(chunkValues, len(values)):] {
		e.buf = e.buf[:0]
		for _, v := range values[:min(chunkValues, len(values))] {
			e.buf = binary.LittleEndian.AppendUint32(e.buf, bits(v))
		}
		e.flush()
	}
}

// Read loads a Routing that [Routing.Write] stored. It detects accidental damage.
func Read(from io.Reader) (*Routing, error) {
	r, err := (&decoder{r: bufio.NewReader(from)}).routing()
	if err != nil {
		return nil, fmt.Errorf("the stored routing cannot be read, and must be made again: %w", err)
	}
	return r, nil
}

type decoder struct {
	r   *bufio.Reader
	buf [4*chunkValues + 4]byte
	sum uint32
	err error
}

func (d *decoder) routing() (*Routing, error) {
	line, err := d.r.ReadBytes('\n')
	if err != nil {
		return nil, err
	}
	d.sum = crc32.ChecksumIEEE(line)
	d.chunk(0)
	if d.err != nil {
		return nil, d.err
	}
	var h header
	if err := json.Unmarshal(line, &h); err != nil {
		return nil, err
	}
	if h.Version != Version {
		return nil, fmt.Errorf("it is of version %d, not %d", h.Version, Version)
	}
	system, err := crs.Parse(h.CRS)
	if err != nil {
		return nil, err
	}
	var blocks []*block
	for _, at := range h.Blocks {
		b := &block{col: at[0], row: at[1], flow: new([blockCells]flow)}
		for i, f := range d.chunk(blockCells) {
			b.flow[i] = flow(f)
		}
		blocks = append(blocks, b)
		if d.err != nil {
			return nil, d.err
		}
	}
	r := &Routing{Notices: h.Notices, lattice: newLattice(h.Geometry, system, blocks)}
	r.cells = decode(d, h.Nodes, func(v uint32) cell { return cell(v) })
	r.end = decode(d, h.Nodes, func(v uint32) Node { return Node(v) })
	for k := range r.values {
		r.values[k] = decode(d, h.Nodes, math.Float32frombits)
	}
	r.overview = overview{frame: h.Overview, heightM: decode(d, h.Overview.Cols*h.Overview.Rows, math.Float32frombits)}
	if d.err != nil {
		return nil, d.err
	}
	r.link()
	return r, nil
}

func (d *decoder) chunk(n int) []byte {
	if d.err == nil {
		_, d.err = io.ReadFull(d.r, d.buf[:n+4])
	}
	d.sum = crc32.Update(d.sum, crc32.IEEETable, d.buf[:n])
	if d.err == nil && d.sum != binary.LittleEndian.Uint32(d.buf[n:]) {
		d.err = errors.New("its checksum is wrong")
	}
	return d.buf[:n]
}

// decode reads n values. Room is made as they arrive, not on the header's word.
func decode[T any](d *decoder, n int, value func(uint32) T) []T {
	values := make([]T, 0, min(max(n, 0), 1<<23))
	for len(values) < n && d.err == nil {
		for b := d.chunk(4 * min(chunkValues, n-len(values))); len(b) > 0; b = b[4:] {
			values = append(values, value(binary.LittleEndian.Uint32(b)))
		}
	}
	return values
}
