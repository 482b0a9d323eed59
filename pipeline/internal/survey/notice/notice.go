// Package notice holds what a user must be told beside a result: what was
// assumed, and what is in doubt.
//
// A notice is a value. It is returned, cached and merged with the result that
// caused it, so a result says the same however it was come by.
package notice

import (
	"fmt"
	"slices"
)

// List is a set of notices. The zero value is empty. It is not safe for
// concurrent use: each task fills its own, and the caller merges them.
type List []string

// Addf adds one notice.
func (l *List) Addf(format string, args ...any) {
	l.Add(fmt.Sprintf(format, args...))
}

// Add adds the notices that the list does not yet hold.
func (l *List) Add(texts ...string) {
	for _, text := range texts {
		if !slices.Contains(*l, text) {
			// Clipping keeps two copies of a list from growing into each other.
			*l = append(slices.Clip(*l), text)
		}
	}
}

// Merge returns the notices of several lists.
func Merge(lists ...List) List {
	var all List
	for _, l := range lists {
		all.Add(l...)
	}
	return all
}

// Texts returns the notices in an order that does not depend on when they were
// added. It is never nil.
func (l List) Texts() []string {
	texts := append([]string{}, l...)
	slices.Sort(texts)
	return texts
}
