package cache

import (
	"bytes"
	"errors"
	"io"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

var quiet = slog.New(slog.DiscardHandler)

func put(c *Cache, id ID, content []byte) {
	c.Put(id, func(w io.Writer) error { _, err := w.Write(content); return err })
}

func get(c *Cache, id ID) (content []byte, ok bool) {
	ok = c.Get(id, func(r io.Reader) (err error) { content, err = io.ReadAll(r); return err })
	return content, ok
}

func noise(seed byte, n int) []byte {
	content := make([]byte, n)
	rand.NewChaCha8([32]byte{seed}).Read(content)
	return content
}

func TestAnyDamageIsDetected(t *testing.T) {
	c, id, content := Open(t.TempDir(), quiet), Sum([]byte("a")), noise(1, 3000)
	rng := rand.New(rand.NewPCG(8, 1))
	for range 200 {
		put(c, id, content)
		if got, ok := get(c, id); !ok || !bytes.Equal(got, content) {
			t.Fatal("a whole entry was not read back")
		}
		raw, _ := os.ReadFile(c.path(id))
		if at := rng.IntN(len(raw)); rng.IntN(2) == 0 {
			raw = raw[:at]
		} else {
			raw[at] ^= 1 << rng.IntN(8)
		}
		envtest.Check(t, os.WriteFile(c.path(id), raw, 0o666))
		if _, ok := get(c, id); ok {
			t.Fatal("a damaged entry was used")
		}
	}
}

func TestEntryUnderAnotherNameIsRefused(t *testing.T) {
	c, a, b := Open(t.TempDir(), quiet), Sum([]byte("a")), Sum([]byte("b"))
	put(c, a, []byte("for a"))
	envtest.Check(t, os.Rename(c.path(a), c.path(b)))
	if _, ok := get(c, b); ok {
		t.Error("the entry of one key served another")
	}
}

func TestFailedWriteLeavesNothing(t *testing.T) {
	c := Open(t.TempDir(), quiet)
	c.Put(Sum(), func(w io.Writer) error { w.Write(noise(1, 1e5)); return errors.New("disk full") })
	if left, _ := os.ReadDir(c.dir); len(left) != 0 {
		t.Errorf("left %v", left)
	}
}

func TestPruneKeepsTheLastUsedAndForeignFiles(t *testing.T) {
	c := Open(t.TempDir(), quiet)
	foreign := filepath.Join(c.dir, "notes.entry")
	envtest.Check(t, os.WriteFile(foreign, noise(9, 5000), 0o666))
	for i := range byte(4) {
		put(c, Sum([]byte{i}), noise(i, 1000))
		at := time.Now().Add(time.Duration(int(i)-9) * time.Minute)
		envtest.Check(t, os.Chtimes(c.path(Sum([]byte{i})), at, at))
	}
	get(c, Sum([]byte{0}))
	if kept, _, err := Prune(c.dir, 2500); err != nil || kept > 2500 {
		t.Fatalf("kept %d bytes, error %v", kept, err)
	}
	for i, want := range []bool{true, false, false, true} {
		if _, ok := get(c, Sum([]byte{byte(i)})); ok != want {
			t.Errorf("entry %d kept: %v", i, ok)
		}
	}
	if _, err := os.Stat(foreign); err != nil {
		t.Error(err)
	}
}

func TestWhyNamesWhatChanged(t *testing.T) {
	c := Open(t.TempDir(), quiet)
	for _, step := range []struct{ rain, want string }{{"1", "first run of this survey"}, {"1", ""}, {"2", "inputs.rainfall changed"}} {
		key := Key{"flows", map[string]string{"inputs.rainfall": step.rain, "hydrology": "x"}}
		if got := c.Why("survey.yaml", key); got != step.want {
			t.Errorf("got %q, want %q", got, step.want)
		}
	}
}
