package settings

import "fmt"

// Place is where a value was written. Line is 0 where there is no line.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s: line %d", p.File, p.Line)
}

// Errorf returns a fault in the setting at path, which may be empty.
func (p Place) Errorf(path, format string, args ...any) error {
	prefix := p.String()
	if prefix != "" && path != "" {
		prefix += ", "
	}
	return fmt.Errorf(prefixed+format, append([]any{prefix + path}, args...)...)
}

const prefixed = "%s: "

// Kind is the shape of a Node.
type Kind int

// The shapes that YAML has.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

func (k Kind) String() string {
	return [...]string{"nothing", "a single value", "a list", "a map of keys"}[k]
}

// Node is a YAML value. A scalar keeps the text as typed, so that the field it
// fills decides its type and an id such as 027072 is never read as a number.
type Node struct {
	Kind  Kind
	Text  string
	Keys  []string // of a Map, in the order written
	Items []*Node  // of a List or a Map
	Place Place
	Dir   string // the folder that relative paths start from
}

// Get returns the value of a key, or nil.
func (n *Node) Get(key string) *Node {
	if n == nil {
		return nil
	}
	for i, k := range n.Keys {
		if k == key {
			return n.Items[i]
		}
	}
	return nil
}

func (n *Node) add(key string, value *Node) {
	n.Keys = append(n.Keys, key)
	n.Items = append(n.Items, value)
}

// Rest holds the keys of a map that its struct has no field for.
type Rest struct{ Node *Node }

// Only returns a map with the one key, which n must have, so that it can be decoded before the rest.
func (n *Node) Only(key string) *Node {
	return &Node{Kind: Map, Keys: []string{key}, Items: []*Node{n.Get(key)}, Place: n.Place, Dir: n.Dir}
}
