// Package source turns a file into UTF-8 text: it unpacks and decodes.
package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// MaxBytes limits a table's size, on disk and unpacked.
const MaxBytes = 1 << 30

// ErrTooLarge reports a table of more than MaxBytes.
var ErrTooLarge = errors.New("the table is over the limit of 1 GiB, unpacked; remove unused columns or split it")

// Load returns the content of a file, unpacked if it is gzipped or is alone in
// a zip archive. Errors do not name the file.
func Load(name string) ([]byte, error) {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%w; check the path", fs.ErrNotExist)
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; name the table in it")
	case info.Size() > MaxBytes:
		return nil, ErrTooLarge
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := readAll(f, int(info.Size()), MaxBytes)
	if err != nil {
		return nil, err
	}
	if data, err = unpack(data); err != nil && err != ErrTooLarge {
		return nil, fmt.Errorf("the compressed file is damaged or cut short (%w); copy or download it again", err)
	}
	return data, err
}

// smallBytes is the most that is unpacked before its full size is known.
const smallBytes = 32 << 20

// unpack undoes gzip, or a zip archive of one file. Other data is returned as it is.
func unpack(data []byte) ([]byte, error) {
	r, err := packed(data)
	if r == nil || err != nil {
		return data, err
	}
	text, err := readAll(r, min(4*len(data), smallBytes), smallBytes)
	if err != ErrTooLarge {
		return text, err
	}
	// Measuring first refuses an oversized file without the memory to hold it.
	rest, err := io.Copy(io.Discard, io.LimitReader(r, MaxBytes))
	if err != nil {
		return nil, err
	}
	size := smallBytes + 1 + int(rest)
	if size > MaxBytes {
		return nil, ErrTooLarge
	}
	if r, err = packed(data); err != nil {
		return nil, err
	}
	return readAll(r, size, MaxBytes)
}

// IsZip reports whether data starts as a zip archive does.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func packed(data []byte) (io.Reader, error) {
	if bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return gzip.NewReader(bytes.NewReader(data))
	}
	if !IsZip(data) {
		return nil, nil
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var files []*zip.File
	for _, f := range archive.File {
		// macOS adds hidden files to the archives that it makes.
		if !strings.HasSuffix(f.Name, "/") && !strings.HasPrefix(path.Base(f.Name), ".") {
			files = append(files, f)
		}
	}
	if len(files) != 1 {
		return nil, nil
	}
	if files[0].UncompressedSize64 > MaxBytes {
		return nil, ErrTooLarge
	}
	return files[0].Open()
}

func readAll(r io.Reader, sizeHint int, limit int64) ([]byte, error) {
	buf := bytes.NewBuffer(make([]byte, 0, sizeHint+bytes.MinRead))
	if _, err := buf.ReadFrom(io.LimitReader(r, limit)); err != nil {
		return nil, err
	}
	if n, err := io.ReadFull(r, make([]byte, 1)); n > 0 {
		return nil, ErrTooLarge
	} else if err != io.EOF {
		return nil, err
	}
	return buf.Bytes(), nil
}
