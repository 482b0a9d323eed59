package columnar

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// The library allocates whatever a length in the file asks for, and running out
// of memory cannot be recovered from. So the lengths are checked first.

const (
	maxPageValues = 1 << 26
	// maxPageRatio is above what any codec reaches on a page of real values.
	maxPageRatio = 1 << 16
	maxDepth     = 32
)

var errLength = errors.New("a length in it is impossible")

// A walker passes over Thrift's compact protocol without building anything.
type walker struct {
	data []byte
	bad  bool
}

func (w *walker) take(n uint64) []byte {
	w.bad = w.bad || n > uint64(len(w.data))
	if w.bad {
		return []byte{0}
	}
	taken := w.data[:n]
	w.data = w.data[n:]
	return taken
}

func (w *walker) varint() uint64 {
	v, n := binary.Uvarint(w.data)
	w.bad = w.bad || n <= 0
	w.take(uint64(max(n, 0)))
	return v
}

func (w *walker) signed() int64 {
	v := w.varint()
	return int64(v>>1) ^ -int64(v&1) // zigzag encoding
}

// Types of the compact protocol.
const (
	thriftTrue = iota + 1
	thriftFalse
	thriftByte
	thriftI16
	thriftI32
	thriftI64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	_ // Parquet uses no maps
	thriftStruct
)

// structure walks a struct, and passes its 32-bit fields to visit.
func (w *walker) structure(depth int, visit func(depth int, id, value int64)) {
	for id := int64(0); !w.bad; {
		head := w.take(1)[0]
		if head == 0 {
			return
		}
		id += int64(head >> 4)
		if head>>4 == 0 {
			id = w.signed()
		}
		switch kind := head & 15; kind {
		case thriftTrue, thriftFalse:
		case thriftI32:
			visit(depth, id, w.signed())
		default:
			w.value(kind, depth+1, visit)
		}
	}
}

func (w *walker) value(kind byte, depth int, visit func(depth int, id, value int64)) {
	w.bad = w.bad || depth > maxDepth
	if w.bad {
		return
	}
	switch kind {
	case thriftTrue, thriftFalse, thriftByte:
		w.take(1)
	case thriftI16, thriftI32, thriftI64:
		w.varint()
	case thriftDouble:
		w.take(8)
	case thriftBinary:
		w.take(w.varint())
	case thriftList, thriftSet:
		head := w.take(1)[0]
		n := uint64(head >> 4)
		if n == 15 { // the length follows
			n = w.varint()
		}
		for ; n > 0 && !w.bad; n-- {
			w.value(head&15, depth+1, visit)
		}
	case thriftStruct:
		w.structure(depth, visit)
	default:
		w.bad = true
	}
}

func checkFooter(r io.ReaderAt, size int64) error {
	var tail [8]byte
	if _, err := r.ReadAt(tail[:], size-8); err != nil {
		return err
	}
	length := int64(binary.LittleEndian.Uint32(tail[:]))
	if string(tail[4:]) != "PAR1" || length > size-12 {
		return errors.New("it has no footer")
	}
	w := walker{data: make([]byte, length)}
	if _, err := r.ReadAt(w.data, size-8-length); err != nil {
		return err
	}
	w.structure(0, func(int, int64, int64) {})
	if w.bad {
		return errLength
	}
	return nil
}

// UnpackedBytes checks every page in data, the whole of the file, and returns
// the size of the pages when decompressed. It stops once that passes limit.
func (f *File) UnpackedBytes(data []byte, limit int64) (total int64, err error) {
	defer damaged(&err)
	var packed int64
	var u unpacker
	leaves := appendLeaves(nil, f.Root())
	for _, group := range f.File.Metadata().RowGroups {
		for i := range group.Columns {
			m := &group.Columns[i].MetaData
			packed += m.TotalCompressedSize
			if packed > int64(len(data)) {
				return 0, errLength
			}
			n, err := u.chunkBytes(data, m, leaves[i], limit-total)
			if err != nil {
				return 0, fmt.Errorf("column %v: %w", m.PathInSchema, err)
			}
			total += n
			if total > limit {
				return total, nil
			}
		}
	}
	return total, nil
}

func appendLeaves(leaves []*parquet.Column, c *parquet.Column) []*parquet.Column {
	if c.Leaf() {
		return append(leaves, c)
	}
	for _, child := range c.Columns() {
		leaves = appendLeaves(leaves, child)
	}
	return leaves
}

// Field ids in parquet.thrift.
const (
	// Of PageHeader.
	fieldUncompressedSize = 2
	fieldCompressedSize   = 3
	fieldChecksum         = 4
	// Of the data and dictionary page headers inside it; only version 2 has the last two.
	fieldValueCount      = 1
	fieldDefinitionBytes = 5
	fieldRepetitionBytes = 6
)

func (u *unpacker) chunkBytes(data []byte, m *format.ColumnMetaData, leaf *parquet.Column, limit int64) (total int64, err error) {
	start := m.DataPageOffset
	if m.DictionaryPageOffset != 0 {
		start = m.DictionaryPageOffset
	}
	if start < 0 || start > int64(len(data)) || m.TotalCompressedSize < 0 || m.TotalCompressedSize > int64(len(data))-start {
		return 0, errLength
	}
	for w := (walker{data: data[start : start+m.TotalCompressedSize]}); len(w.data) > 0; {
		var unpacked, packed, values, levels int64
		header := w.data
		w.structure(0, func(depth int, id, v int64) {
			switch {
			case depth == 0 && id == fieldChecksum:
			case v < 0:
				w.bad = true
			case depth == 0 && id == fieldUncompressedSize:
				unpacked = v
			case depth == 0 && id == fieldCompressedSize:
				packed = v
			case depth == 1 && id == fieldValueCount:
				values = max(values, v)
			case depth == 1 && (id == fieldDefinitionBytes || id == fieldRepetitionBytes): // stored uncompressed, before the values
				levels += v
			}
		})
		header = header[:len(header)-len(w.data)]
		page := w.take(uint64(packed))
		if w.bad || levels > packed || unpacked > maxPageRatio*packed || values > min(m.NumValues+unpacked, maxPageValues) {
			return 0, errLength
		}
		total += unpacked
		if total > limit {
			break
		}
		var h format.PageHeader
		if err := thrift.Unmarshal(new(thrift.CompactProtocol), header, &h); err != nil || int64(h.UncompressedPageSize) != unpacked {
			return 0, errLength
		}
		extra, ok := u.checkPage(&h, page, leaf, m.Codec)
		if !ok {
			return 0, errLength
		}
		total += extra
	}
	return total, nil
}
