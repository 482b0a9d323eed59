package settings

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Limits far above any real settings file. They bound the work that aliases
// and nesting can ask for.
const (
	MaxBytes = 4 << 20
	maxNodes = 1_000_000
	maxDepth = 64
)

// Parse reads one YAML document. Notices say what it had to assume.
func Parse(file, dir string, raw []byte) (root *Node, notices []string, err error) {
	top := Place{File: file}
	if len(raw) > MaxBytes {
		return nil, nil, top.Errorf("", "larger than the limit of %d MB for a settings file", MaxBytes>>20)
	}
	text, guessed, err := decodeText(raw)
	if err != nil {
		return nil, nil, top.Errorf("", "%w", err)
	}
	if guessed {
		notices = append(notices, file+": not UTF-8, so read as Windows-1252")
	}
	if err := checkLines(file, text); err != nil {
		return nil, nil, err
	}
	parsed, err := parseYAML(text)
	if err != nil {
		return nil, nil, syntaxError(file, text, err)
	}
	b := builder{file: file, dir: dir, anchors: map[string]*Node{}, sizes: map[*Node]int{}}
	root = &Node{Kind: Map, Place: top, Dir: dir}
	found := false
	for _, doc := range parsed.Docs {
		if _, directive := doc.Body.(*ast.DirectiveNode); doc.Body == nil || directive {
			continue
		}
		n, err := b.build(doc.Body, 0)
		switch {
		case err != nil:
			return nil, nil, err
		case n.Kind == Null:
		case found:
			return nil, nil, n.Place.Errorf("", "a second document starts here; remove the --- line above it")
		default:
			root = n
			found = true
		}
	}
	return root, notices, nil
}

// parseYAML turns a panic of the YAML library on malformed text into an error.
func parseYAML(text string) (f *ast.File, err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("the text cannot be parsed")
		}
	}()
	return parser.ParseBytes([]byte(text), 0)
}

// decodeText returns raw as UTF-8 with Unix line ends and plain spaces.
func decodeText(raw []byte) (text string, guessed bool, err error) {
	var from encoding.Encoding = unicode.UTF8BOM
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}), len(raw) > 1 && raw[0] != 0 && raw[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}), len(raw) > 1 && raw[0] == 0 && raw[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(raw):
		from = charmap.Windows1252
		guessed = true
	}
	raw, err = from.NewDecoder().Bytes(raw)
	if err != nil || bytes.IndexByte(raw, 0) >= 0 {
		return "", false, errors.New("not a text file; save it as UTF-8")
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(string(raw))
	const dosEndOfFile = "\x1a"
	return strings.TrimSuffix(text, dosEndOfFile), guessed, nil
}

// checkLines catches what the YAML library would misread, or report obscurely.
func checkLines(file, text string) error {
	depth := 0
	for i, line := range strings.Split(text, "\n") {
		place := Place{File: file, Line: i + 1}
		body := strings.TrimLeft(line, " \t")
		if body == "" || body[0] == '#' {
			continue
		}
		if depth == 0 && strings.Contains(line[:len(line)-len(body)], "\t") {
			return place.Errorf("", "indented with a tab, which YAML forbids; use spaces")
		}
		if strings.Count(body, "- ") > maxDepth {
			return place.Errorf("", "nested more than %d deep", maxDepth)
		}
		for _, c := range body {
			switch c {
			case '[', '{':
				depth++
			case ']', '}':
				depth = max(depth-1, 0)
			}
			if depth > maxDepth {
				return place.Errorf("", "nested more than %d deep", maxDepth)
			}
		}
	}
	return nil
}

func syntaxError(file, text string, err error) error {
	var located yaml.Error
	if !errors.As(err, &located) || located.GetToken() == nil {
		return Place{File: file}.Errorf("", "not valid YAML: %w", err)
	}
	line := located.GetToken().Position.Line
	hint := ""
	if lines := strings.Split(text, "\n"); line >= 1 && line <= len(lines) && strings.Contains(lines[line-1], `\`) {
		hint = "; write a Windows path with / or in single quotes"
	}
	return Place{File: file, Line: line}.Errorf("", "not valid YAML: %s%s", located.GetMessage(), hint)
}

// builder turns the library's syntax tree into Nodes, resolving aliases.
type builder struct {
	file, dir string
	anchors   map[string]*Node
	sizes     map[*Node]int // nodes under each anchor, with aliases expanded
	count     int
}

func (b *builder) build(from ast.Node, depth int) (*Node, error) {
	n := &Node{Place: Place{File: b.file}, Dir: b.dir}
	if from == nil {
		return n, nil
	}
	if token := from.GetToken(); token != nil {
		n.Place.Line = token.Position.Line
	}
	b.count++
	if b.count > maxNodes || depth > maxDepth {
		return nil, n.Place.Errorf("", "more than %d values, or nested more than %d deep", maxNodes, maxDepth)
	}
	switch from := from.(type) {
	case *ast.NullNode, *ast.CommentGroupNode:
	case *ast.TagNode:
		return b.build(from.Value, depth+1)
	case *ast.AnchorNode:
		before := b.count
		value, err := b.build(from.Value, depth+1)
		b.anchors[from.Name.GetToken().Value] = value
		b.sizes[value] = b.count - before
		return value, err
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		value := b.anchors[name]
		if value == nil {
			return nil, n.Place.Errorf("", "*%s names no anchor; put a value that starts with * in quotes", name)
		}
		b.count += b.sizes[value]
		return value, nil
	case *ast.SequenceNode:
		n.Kind = List
		for _, item := range from.Values {
			value, err := b.build(item, depth+1)
			if err != nil {
				return nil, err
			}
			n.Items = append(n.Items, value)
		}
	case *ast.MappingNode:
		return n, b.fillMap(n, from.Values, depth)
	case *ast.MappingValueNode:
		return n, b.fillMap(n, []*ast.MappingValueNode{from}, depth)
	case *ast.LiteralNode:
		n.Kind = Scalar
		n.Text = from.Value.Value
	case *ast.StringNode:
		n.Kind = Scalar
		n.Text = from.Value
	case ast.ScalarNode:
		n.Kind = Scalar
		n.Text = from.GetToken().Value
	default:
		return nil, n.Place.Errorf("", "%s is not supported in a settings file", from.Type())
	}
	return n, nil
}

func (b *builder) fillMap(n *Node, pairs []*ast.MappingValueNode, depth int) error {
	n.Kind = Map
	var merged []*Node
	seen := map[string]bool{}
	for _, pair := range pairs {
		value, err := b.build(pair.Value, depth+1)
		if err != nil {
			return err
		}
		if pair.Key.IsMergeKey() {
			if value.Kind == List {
				merged = append(merged, value.Items...)
			} else {
				merged = append(merged, value)
			}
			continue
		}
		key, err := b.build(pair.Key, depth+1)
		if err != nil {
			return err
		}
		if seen[key.Text] {
			return key.Place.Errorf(key.Text, "given twice; keep one")
		}
		seen[key.Text] = true
		atKey := *value
		atKey.Place = key.Place
		n.add(key.Text, &atKey)
	}
	for _, m := range merged {
		if m.Kind != Map {
			return m.Place.Errorf("", "<< needs a map of keys, not %v", m.Kind)
		}
		for i, key := range m.Keys {
			if !seen[key] {
				seen[key] = true
				n.add(key, m.Items[i])
			}
		}
	}
	return nil
}
