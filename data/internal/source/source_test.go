package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/klauspost/compress/gzip"
)

func TestLargeGzipIsMeasuredThenRead(t *testing.T) {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	w.Write(bytes.Repeat([]byte("1,2\n"), 1<<18))
	w.Close()
	for _, mebibytes := range []int{smallBytes >> 20, smallBytes>>20 + 1} {
		if text, err := unpack(bytes.Repeat(member.Bytes(), mebibytes)); err != nil || len(text) != mebibytes<<20 {
			t.Errorf("%d MiB gave %d bytes, %v", mebibytes, len(text), err)
		}
	}
}

func TestOversizedFilesAreRefusedUnread(t *testing.T) {
	sparse := filepath.Join(t.TempDir(), "large.csv")
	if err := errors.Join(os.WriteFile(sparse, nil, 0o644), os.Truncate(sparse, MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(sparse); err != ErrTooLarge {
		t.Errorf("a large file gave %v", err)
	}
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	w.CreateRaw(&zip.FileHeader{Name: "a.csv", Method: zip.Deflate, UncompressedSize64: MaxBytes + 1})
	w.Close()
	if _, err := unpack(b.Bytes()); err != ErrTooLarge {
		t.Errorf("a large archive gave %v", err)
	}
}
