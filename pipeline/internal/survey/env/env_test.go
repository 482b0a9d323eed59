package env

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"testing"
)

func TestBadInputKeepsItsWordsAndItsCause(t *testing.T) {
	err := fmt.Errorf("while opening: %w", BadInput(fs.ErrNotExist))
	if !errors.Is(err, ErrInput) || !errors.Is(err, fs.ErrNotExist) || err.Error() != "while opening: file does not exist" {
		t.Errorf("%q has lost its mark, its cause or its words", err)
	}
	if BadInput(nil) != nil {
		t.Error("no error became bad input")
	}
}

func TestProgressCountsUpOneCallAtATime(t *testing.T) {
	Quiet().Progress("unheard", 1)(1)

	var heard []int
	m := Machine{OnProgress: func(step string, done, total int) {
		if step != "design" || total != 8 {
			t.Errorf("heard of %d units of %s, want 8 of design", total, step)
		}
		heard = append(heard, done)
	}}
	advance := m.Progress("design", 8)
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() { advance(2) })
	}
	workers.Wait()
	if want := []int{0, 2, 4, 6, 8}; !slices.Equal(heard, want) {
		t.Errorf("heard %v, want %v", heard, want)
	}
}
