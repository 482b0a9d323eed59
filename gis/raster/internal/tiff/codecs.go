package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"golang.org/x/image/tiff/lzw"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

const (
	compressionNone    = 1
	compressionDeflate = 8

	predictorNone       = 1
	predictorHorizontal = 2
	predictorFloat      = 3
)

// codec is a compression scheme.
type codec struct {
	decode func(dst, src []byte) (int, error)
	// ratio is the most that the scheme can expand its input.
	ratio float64
	// predicts is whether the predictor tag applies.
	predicts bool
}

var unsupportedCodecs = map[int]string{
	2: "CCITT", 3: "CCITT", 4: "CCITT", 6: "JPEG", 7: "JPEG", 34712: "JPEG 2000",
	34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
}

func codecFor(compression int) (codec, error) {
	switch compression {
	case compressionNone:
		return codec{decode: nil, ratio: 1, predicts: false}, nil
	case 5:
		return codec{decode: unLZW, ratio: 4096, predicts: true}, nil
	case compressionDeflate, 32946:
		return codec{decode: source.Inflate, ratio: source.DeflateRatio, predicts: true}, nil
	case 32773:
		return codec{decode: unpackRuns, ratio: 64, predicts: false}, nil
	case 50000:
		return codec{decode: source.Unzstd, ratio: source.ZstdRatio, predicts: true}, nil
	}
	if name, ok := unsupportedCodecs[compression]; ok {
		return codec{}, source.Unsupported("%s compression", name)
	}
	return codec{}, source.Unsupported("TIFF compression %d", compression)
}

func unLZW(dst, src []byte) (int, error) {
	n, err := source.Drain(dst, lzw.NewReader(bytes.NewReader(src), lzw.MSB, 8))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil // some writers leave out the end code; the caller checks the length
	}
	return n, err
}

// unpackRuns decodes PackBits (TIFF 6.0, section 9).
func unpackRuns(dst, src []byte) (int, error) {
	n := 0
	for len(src) > 1 && n < len(dst) {
		switch code := int(int8(src[0])); {
		case code >= 0:
			end := min(code+2, len(src))
			n += copy(dst[n:], src[1:end])
			src = src[end:]
		case code == -128:
			src = src[1:]
		default:
			for end := min(n+1-code, len(dst)); n < end; n++ {
				dst[n] = src[1]
			}
			src = src[2:]
		}
	}
	return n, nil
}

// accumulate undoes horizontal differencing (TIFF 6.0, section 14) on a row of
// little-endian words, each the difference from the one lag words before.
func accumulate(row []byte, wordBytes, lag int) {
	le := binary.LittleEndian
	back := wordBytes * lag
	switch {
	case back == 1:
		var sum byte
		for i, v := range row {
			sum += v
			row[i] = sum
		}
	case wordBytes == 1:
		for i := back; i < len(row); i++ {
			row[i] += row[i-back]
		}
	case back == 2:
		var sum uint16
		for i := 0; i < len(row)-1; i += 2 {
			word := row[i : i+2 : i+2]
			sum += le.Uint16(word)
			le.PutUint16(word, sum)
		}
	case wordBytes == 2:
		for i := back; i < len(row); i += 2 {
			le.PutUint16(row[i:], le.Uint16(row[i:])+le.Uint16(row[i-back:]))
		}
	case wordBytes == 4:
		for i := back; i < len(row); i += 4 {
			le.PutUint32(row[i:], le.Uint32(row[i:])+le.Uint32(row[i-back:]))
		}
	default:
		for i := back; i < len(row); i += 8 {
			le.PutUint64(row[i:], le.Uint64(row[i:])+le.Uint64(row[i-back:]))
		}
	}
}

// gatherPlanes turns the byte planes of the floating-point predictor, highest
// first (Adobe TIFF Technical Note 3), into little-endian words.
func gatherPlanes(dst, src []byte, wordBytes int) {
	n := len(src) / wordBytes
	for plane := range wordBytes {
		out := dst[wordBytes-1-plane:]
		for i, v := range src[plane*n:][:n] {
			out[i*wordBytes] = v
		}
	}
}
