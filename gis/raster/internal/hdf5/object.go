package hdf5

import "github.com/headrace/headrace/gis/raster/internal/source"

// Types of header message (IV.A.2).
const (
	messageDataspace     = 0x01
	messageLinkInfo      = 0x02
	messageDatatype      = 0x03
	messageFillValue     = 0x05
	messageLink          = 0x06
	messageExternalFiles = 0x07
	messageLayout        = 0x08
	messageFilters       = 0x0b
	messageAttribute     = 0x0c
	messageContinuation  = 0x10
	messageSymbolTable   = 0x11
	messageAttributeInfo = 0x15
)

// object holds the bodies of an object's header messages, by type.
type object map[int][][]byte

// message returns a cursor over the first message of a type, or nil.
func (o object) message(kind int) *source.Cursor {
	if len(o[kind]) == 0 {
		return nil
	}
	return &source.Cursor{Rest: o[kind][0]}
}

// object reads an object header of either version (IV.A.1).
func (r *reader) object(address uint64) object {
	c := r.at(address, 40)
	before := len(c.Rest)
	modern := len(c.Rest) > 4 && string(c.Rest[:4]) == "OHDR"
	typeBytes := 2
	gapBytes := 3
	size := 0
	if modern {
		c.Bytes(5)
		flags := c.Int(1)
		c.Bytes(flags>>5&1*16 + flags>>4&1*4) // times, and limits on attributes
		typeBytes = 1
		gapBytes = flags >> 2 & 1 * 2
		size = c.Int(1 << (flags & 3))
	} else {
		if c.Int(1) != 1 {
			r.damaged("object header")
		}
		c.Bytes(7)
		size = c.Int(4)
		c.Bytes(4)
	}
	o := object{}
	blocks := []*source.Cursor{r.at(address+uint64(before-len(c.Rest)), size)}
	for ; len(blocks) > 0 && r.err == nil; blocks = blocks[1:] {
		for c := blocks[0]; len(c.Rest) >= typeBytes+3+gapBytes; {
			kind := c.Int(typeBytes)
			n := c.Int(2)
			flags := c.Int(1)
			c.Bytes(gapBytes)
			body := c.Bytes(n)
			const shared = 2
			switch {
			case !r.check(c, "header message"), kind == 0:
			case kind == messageContinuation:
				next := &source.Cursor{Rest: body}
				at := r.address(next)
				length := r.length(next)
				if modern {
					blocks = append(blocks, r.structure(at, length-checksumBytes, "OCHK"))
				} else {
					blocks = append(blocks, r.at(at, length))
				}
			case flags&shared == 0:
				o[kind] = append(o[kind], body)
			case kind != messageDatatype: // a shared type is a user's own, never a grid's
				r.fail(unsupported("HDF5 with shared header messages"))
			}
		}
	}
	return o
}

// dense returns the messages that a link info or attribute info message keeps
// in a fractal heap. orderBytes is the size of its optional creation order, and
// the heap ID starts at idAt in each record of the name index.
func (r *reader) dense(c *source.Cursor, orderBytes, idAt int) (messages [][]byte) {
	if c == nil {
		return nil
	}
	c.Bytes(1)
	c.Bytes(c.Int(1) & 1 * orderBytes)
	heapAddress := r.address(c)
	index := r.address(c)
	if !r.check(c, "index of links or attributes") || !r.defined(heapAddress) {
		return nil
	}
	heap := r.fractalHeap(heapAddress)
	r.records(index, func(record []byte) {
		messages = append(messages, heap.get(record[min(idAt, len(record)):]))
	})
	return messages
}
