package ascii

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// body reads the values. Line breaks carry no meaning in the format, so one
// scan of the file finds where each block starts.
type body struct {
	file              source.File
	start             int64
	cells, blockCells int
	nodata            float64
	nodataWord        []byte

	once    sync.Once
	offsets []int64 // of each block, then of the end
	err     error
}

// blank reports whether c separates values: white space, or DOS's end mark.
func blank(c byte) bool { return c <= ' ' }

// nextWord returns the span of the first word at or after b[at].
func nextWord(b []byte, at int) (start, end int) {
	for at < len(b) && blank(b[at]) {
		at++
	}
	start = at
	for at < len(b) && !blank(b[at]) {
		at++
	}
	return start, at
}

// scan passes the bytes from one offset to another to visit, in pieces.
func (b *body) scan(from, to int64, visit func(at int64, piece []byte)) (err error) {
	var piece []byte
	for at := from; at < to; at += int64(len(piece)) {
		if piece, err = source.ReadAt(b.file, uint64(at), uint64(min(to-at, 1<<20)), piece); err != nil {
			return err
		}
		visit(at, piece)
	}
	return nil
}

func (b *body) index() {
	words := 0
	due := 0
	inWord := false
	b.err = b.scan(b.start, b.file.Size(), func(at int64, piece []byte) {
		for i, c := range piece {
			if !inWord && !blank(c) {
				if words == due {
					b.offsets = append(b.offsets, at+int64(i))
					due += b.blockCells
				}
				words++
			}
			inWord = !blank(c)
		}
	})
	b.offsets = append(b.offsets, b.file.Size())
	if b.err == nil && words != b.cells {
		b.err = source.Damaged("the header promises %d values and the file holds %d", b.cells, words)
	}
}

func (b *body) readBlock(_, _, block int, dst []float32) error {
	b.once.Do(b.index)
	if b.err != nil {
		return b.err
	}
	from := b.offsets[block]
	to := b.offsets[block+1]
	text, err := source.ReadAt(b.file, uint64(from), uint64(to-from), nil)
	if err != nil {
		return err
	}
	start := 0
	end := 0
	for i := range min(b.blockCells, b.cells-block*b.blockCells) {
		start, end = nextWord(text, end)
		word := text[start:end]
		v, ok := parseNumber(word)
		switch {
		// Headers often round a single-precision nodata value differently.
		case ok && float32(v) != float32(b.nodata):
			dst[i] = float32(v)
		case ok, bytes.Equal(word, b.nodataWord), isMissing(word):
			dst[i] = source.NoData
		default:
			return b.notNumber(from+int64(start), word)
		}
	}
	return nil
}

// isMissing recognises how R, GRASS and GDAL write a missing value.
func isMissing(word []byte) bool {
	switch strings.ToLower(string(word)) {
	case "na", "null", "*", "-nan", "1.#qnan", "-1.#ind":
		return true
	}
	return false
}

func (b *body) notNumber(offset int64, word []byte) error {
	line := 1
	if err := b.scan(0, offset, func(_ int64, piece []byte) { line += bytes.Count(piece, []byte("\n")) }); err != nil {
		return err
	}
	return fmt.Errorf("line %d: %.40q is not a number; correct it or replace it with the nodata value", line, word)
}

// parseNumber reads a number with a decimal point or comma. Short decimals
// take a fast path that rounds correctly, as both operands are exact.
func parseNumber(word []byte) (float64, bool) {
	digits := word
	sign := 1.0
	if len(digits) > 0 && digits[0] == '-' {
		digits = digits[1:]
		sign = -1
	}
	mantissa := 0
	decimals := 0
	count := 0
	for i, c := range digits {
		switch {
		case c-'0' <= 9 && count < 15:
			mantissa = mantissa*10 + int(c-'0')
			count++
		case (c == '.' || c == ',') && i == count:
			decimals = len(digits) - i - 1
		default:
			v, err := strconv.ParseFloat(strings.Replace(string(word), ",", ".", 1), 64)
			return v, err == nil || errors.Is(err, strconv.ErrRange)
		}
	}
	return sign * float64(mantissa) / math.Pow10(decimals), count > 0
}
