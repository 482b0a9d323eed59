package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// maxDepth is how deep archives may nest. OS Terrain 50 is zips in a zip.
const maxDepth = 3

// unpack returns e itself or the grids inside it. budget is the number of
// bytes that may yet be claimed: what the outermost file could expand to.
func (s *Store) unpack(e Entry, depth int, budget *int64) ([]Entry, error) {
	s.found++
	if s.found > MaxFiles {
		return nil, fmt.Errorf("%s: %w", e.Path, errTooMany)
	}
	head, err := source.Head(e.File)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", e.Name, err)
	}
	var inner []Entry
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		inner, err = s.unzip(e, budget)
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")) && !strings.HasSuffix(strings.ToLower(e.Name), ".hgt"):
		inner, err = s.gunzip(e, budget)
	default:
		return []Entry{e}, nil
	}
	if err == nil && depth == maxDepth {
		err = fmt.Errorf("archives nest more than %d deep, which is past the limit; unpack them first", maxDepth)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", e.Name, err)
	}
	var all []Entry
	for _, in := range inner {
		entries, err := s.unpack(in, depth+1, budget)
		if err != nil {
			return nil, err
		}
		all = append(all, entries...)
	}
	return all, nil
}

func (s *Store) unzip(e Entry, budget *int64) ([]Entry, error) {
	z, err := zip.NewReader(e.File, e.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, source.Damaged("the archive cannot be read (%v)", err)
	}
	byName := map[string]*zip.File{}
	for _, f := range z.File {
		f.Name = strings.ReplaceAll(f.Name, `\`, "/")
		byName[strings.ToLower(f.Name)] = f
	}
	open := func(f *zip.File) (source.File, error) {
		if f.Flags&1 != 0 || (f.Method != zip.Store && f.Method != zip.Deflate) {
			return nil, &source.UnsupportedError{Feature: "a zip that is encrypted or compressed other than by Deflate", Command: "7z x " + e.Path}
		}
		if at, err := f.DataOffset(); err == nil && f.Method == zip.Store && f.UncompressedSize64 > source.MaxDecodedBytes && f.UncompressedSize64 < uint64(e.Size()) {
			return io.NewSectionReader(e.File, at, int64(f.UncompressedSize64)), nil
		}
		return s.member(f.Name, f.UncompressedSize64, budget, f.Open)
	}
	var entries []Entry
	for _, f := range z.File {
		if !isGrid(f.Name) || f.FileInfo().IsDir() {
			continue
		}
		file, err := open(f)
		if err != nil {
			return nil, err
		}
		entries = append(entries, Entry{File: file, Name: e.Name + "/" + f.Name, Path: e.Path, beside: func(base string) (source.File, error) {
			if other, ok := byName[strings.ToLower(path.Join(path.Dir(f.Name), base))]; ok {
				return open(other)
			}
			return nil, nil
		}})
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	return entries, nil
}

func (s *Store) gunzip(e Entry, budget *int64) ([]Entry, error) {
	packed := e.File
	trailer, err := source.ReadAt(packed, uint64(max(packed.Size()-4, 0)), 4, nil)
	if err != nil {
		return nil, err
	}
	e.File, err = s.member(e.Base(), uint64(binary.LittleEndian.Uint32(trailer)), budget, func() (io.ReadCloser, error) {
		return gzip.NewReader(io.NewSectionReader(packed, 0, packed.Size()))
	})
	return []Entry{e}, err
}

// member is a compressed file, inflated whole when more than its head is read.
type member struct {
	store *Store
	size  int64
	open  func() (io.ReadCloser, error)
}

func (s *Store) member(name string, size uint64, budget *int64, open func() (io.ReadCloser, error)) (source.File, error) {
	if size > source.MaxDecodedBytes {
		return nil, fmt.Errorf("%s unpacks to %d MiB, past the limit of %d MiB; unpack it first", name, size>>20, source.MaxDecodedBytes>>20)
	}
	*budget -= int64(size)
	if *budget < 0 {
		return nil, source.Damaged("the archive claims more bytes than its size can hold")
	}
	return &member{store: s, size: int64(size), open: open}, nil
}

func (m *member) Size() int64 { return m.size }

func (m *member) ReadAt(p []byte, offset int64) (int, error) {
	var b []byte
	var err error
	if end := offset + int64(len(p)); offset >= 0 && end <= source.HeadBytes {
		b, err = m.inflate(min(end, m.size))
	} else {
		b, err = m.store.inflated.Get(m, int(m.size), func() ([]byte, error) { return m.inflate(m.size) })
	}
	if err != nil {
		return 0, source.Damaged("the archive cannot be unpacked (%v)", err)
	}
	return bytes.NewReader(b).ReadAt(p, offset)
}

// inflate returns the first n bytes.
func (m *member) inflate(n int64) ([]byte, error) {
	r, err := m.open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	b := make([]byte, n)
	if _, err := io.ReadFull(r, b); err != nil || n < m.size {
		return b, err
	}
	// Reaching the end verifies the checksum.
	extra, err := io.CopyN(io.Discard, r, 1)
	if extra > 0 {
		return nil, errors.New("it is longer than it claims; unpack it first")
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return b, err
}
