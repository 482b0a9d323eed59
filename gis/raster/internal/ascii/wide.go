package ascii

import (
	"bytes"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// wide presents UTF-16 text, as PowerShell writes it, at one byte a character.
type wide struct {
	file source.File
	low  int // which byte of each pair is the low one
}

// narrowed returns f with any UTF-16 narrowed. head is the start of f.
func narrowed(f source.File, head []byte) source.File {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return wide{file: f, low: 0}
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return wide{file: f, low: 1}
	}
	return f
}

func (w wide) Size() int64 { return w.file.Size()/2 - 1 }

func (w wide) ReadAt(p []byte, offset int64) (int, error) {
	pairs, err := source.ReadAt(w.file, uint64(2+2*offset), uint64(2*len(p)), nil)
	if err != nil {
		return 0, err
	}
	for i := range p {
		p[i] = pairs[2*i+w.low]
		if pairs[2*i+1-w.low] != 0 {
			p[i] = '?'
		}
	}
	return len(p), nil
}
