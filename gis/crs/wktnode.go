package crs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const maxWKTDepth = 32

// node is KEYWORD[values..., children...]. Its methods accept a nil node, so
// that a path through the tree needs one check at its end.
type node struct {
	keyword  string
	values   []string
	children []*node
}

// readNode reads one node and returns the text after it.
func readNode(text string, depth int) (*node, string, error) {
	if depth > maxWKTDepth {
		return nil, "", fmt.Errorf("it is nested deeper than the limit of %d", maxWKTDepth)
	}
	open := strings.IndexAny(text, "[(")
	n := &node{keyword: strings.ToUpper(strings.TrimSpace(text[:open]))}
	for text = text[open+1:]; ; {
		text = strings.TrimLeft(text, ", \t\r\n")
		end := strings.IndexAny(text, `,[]()"`)
		switch {
		case end < 0:
			return nil, "", fmt.Errorf("%.30s is not closed", n.keyword)
		case text[end] == '[' || text[end] == '(':
			child, rest, err := readNode(text, depth+1)
			if err != nil {
				return nil, "", err
			}
			n.children = append(n.children, child)
			text = rest
		case end > 0:
			n.values = append(n.values, strings.TrimSpace(text[:end]))
			text = text[end:]
		case text[0] == '"':
			for end = 1; end < len(text) && (text[end] != '"' || strings.HasPrefix(text[end:], `""`)); end++ {
				if text[end] == '"' {
					end++
				}
			}
			if end >= len(text) {
				return nil, "", errors.New("a quotation is not closed")
			}
			n.values = append(n.values, strings.ReplaceAll(text[1:end], `""`, `"`))
			text = text[end+1:]
		default:
			return n, text[1:], nil
		}
	}
}

// all returns the children that have one of the keywords.
func (n *node) all(keywords ...string) (found []*node) {
	if n != nil {
		for _, c := range n.children {
			if slices.Contains(keywords, c.keyword) {
				found = append(found, c)
			}
		}
	}
	return found
}

func (n *node) child(keywords ...string) *node {
	if found := n.all(keywords...); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (n *node) text(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

func (n *node) number(i int) float64 { return parseNumber(n.text(i)) }

// parseNumber returns an infinity for what is not a number, which no later
// check lets through. NaN would read as a value left out.
func parseNumber(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// epsg returns the node's own EPSG code, or 0.
func (n *node) epsg() int {
	for _, id := range n.all("AUTHORITY", "ID") {
		if strings.EqualFold(id.text(0), "EPSG") {
			code, _ := strconv.Atoi(id.text(1))
			return code
		}
	}
	return 0
}

// unit returns the size of the node's unit, or of its axes' unit, in metres or radians.
func (n *node) unit(fallback float64) float64 {
	for _, holder := range []*node{n, n.child("AXIS")} {
		if u := holder.child("UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"); u != nil {
			return u.number(1)
		}
	}
	return fallback
}
