package scheme

import (
	"fmt"
	"strings"
)

// Text returns the summary for a terminal.
func (sh *Sheet) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n%s\n%s\n", sh.Name, sh.headline(), sh.basis())
	sections := sh.sections()
	if sh.Hydro != nil {
		sections = append(sections, sh.costs())
	}
	for _, s := range sections {
		fmt.Fprintf(&b, "\n%s\n", s.Title)
		for _, r := range s.Rows {
			fmt.Fprintf(&b, "  %-25s %s\n", r.Label, r.Value)
		}
	}
	for _, l := range sh.lists() {
		fmt.Fprintf(&b, "\n%s\n", l.Title)
		for _, item := range l.Items {
			fmt.Fprintf(&b, "  - %s\n", item)
		}
	}
	return b.String()
}

// costs stands in the text for the page's chart of the capital cost.
func (h *Hydro) costs() section {
	s := section{Title: "Capital cost"}
	for _, item := range h.Scheme.Items() {
		if item.Amount != 0 {
			percent := 100 * item.Amount / h.Economics.CapitalCost
			s.addText(componentLabel(item.Component), fmt.Sprintf("%11s %3.0f%%", number(item.Amount), percent))
		}
	}
	return s
}

// list is a headed list of sentences.
type list struct {
	Title, Class string
	Items        []string
}

func (sh *Sheet) lists() (lists []list) {
	add := func(l list) {
		if len(l.Items) > 0 {
			lists = append(lists, l)
		}
	}
	add(list{Title: "Warnings", Class: "warnings", Items: sh.Warnings})
	if sh.Hydro != nil {
		add(list{Title: "Environmental points to check", Class: "points", Items: sh.Environment})
	}
	add(list{Title: "Assumptions", Class: "notices", Items: sh.Notices})
	return lists
}
