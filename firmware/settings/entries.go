package settings

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"treadle/firmware/internal/words"
)

// mostEntries bounds the work that one file can cause.
const mostEntries = 10_000

// entry is one value or one table heading.
type entry struct {
	path  []string // folded; a row of a [[table]] is followed by its index
	text  string
	table bool
	line  int
}

func (e entry) key() string { return strings.Join(e.path, ".") }

// flattener walks go-toml's syntax tree, which unlike its decoder keeps the
// place of every key.
type flattener struct {
	parser  unstable.Parser
	starts  []int // the offset of each line
	rows    map[string]int
	entries []entry
}

func flatten(lines []string) ([]entry, error) {
	source := quoteBareValues(lines)
	f := flattener{starts: []int{0}, rows: map[string]int{}}
	for i, b := range source {
		if b == '\n' {
			f.starts = append(f.starts, i+1)
		}
	}
	f.parser.Reset(source)
	var table []string
	for f.parser.NextExpression() {
		node := f.parser.Expression()
		if node.Kind == unstable.KeyValue {
			if err := f.keyValue(table, node); err != nil {
				return nil, err
			}
			continue
		}
		path, line := f.path(nil, node)
		if table = f.inLastRows(path); node.Kind == unstable.ArrayTable {
			table = f.nextRow(table)
		}
		if err := f.add(entry{path: table, table: true, line: line}); err != nil {
			return nil, err
		}
	}
	if syntax := new(unstable.ParserError); errors.As(f.parser.Error(), &syntax) {
		// The highlight is a slice of source, so their capacities give its offset.
		line := min(f.lineAt(cap(source)-cap(syntax.Highlight)), len(lines))
		return nil, atLine(line, "%s", diagnose(lines[line-1], syntax.Message))
	}
	return f.entries, f.parser.Error()
}

func (f *flattener) lineAt(offset int) int {
	line, _ := slices.BinarySearch(f.starts, offset+1)
	return max(line, 1)
}

func (f *flattener) path(parent []string, node *unstable.Node) (path []string, line int) {
	path = slices.Clone(parent)
	for keys := node.Key(); keys.Next(); {
		path = append(path, strings.Split(words.Fold(string(keys.Node().Data)), ".")...)
		line = f.lineAt(int(keys.Node().Raw.Offset))
	}
	return path, line
}

// inLastRows places a heading such as [scene.set] in the latest [[scene]].
func (f *flattener) inLastRows(heading []string) (path []string) {
	for _, part := range heading {
		if rows := f.rows[strings.Join(path, ".")]; rows > 0 {
			path = append(path, strconv.Itoa(rows-1))
		}
		path = append(path, part)
	}
	return path
}

func (f *flattener) nextRow(path []string) []string {
	key := strings.Join(path, ".")
	f.rows[key]++
	return append(slices.Clone(path), strconv.Itoa(f.rows[key]-1))
}

func (f *flattener) keyValue(parent []string, node *unstable.Node) error {
	path, line := f.path(parent, node)
	return f.value(path, line, node.Value())
}

func (f *flattener) value(path []string, line int, node *unstable.Node) error {
	switch node.Kind {
	case unstable.InlineTable:
		err := f.add(entry{path: path, table: true, line: line})
		for children := node.Children(); err == nil && children.Next(); {
			err = f.keyValue(path, children.Node())
		}
		return err
	case unstable.Array:
		for children := node.Children(); children.Next(); {
			if children.Node().Kind != unstable.InlineTable {
				return atLine(line, "%s takes one value, not a list", spoken(path))
			}
			if err := f.value(f.nextRow(path), line, children.Node()); err != nil {
				return err
			}
		}
		return nil
	default:
		return f.add(entry{path: path, text: strings.TrimSpace(string(node.Data)), line: line})
	}
}

func (f *flattener) add(e entry) error {
	const deepest = 8
	if len(e.path) > deepest {
		return atLine(e.line, "keys are nested more than %d deep", deepest)
	}
	if len(f.entries) == mostEntries {
		return atLine(e.line, "the file has more than %d keys", mostEntries)
	}
	f.entries = append(f.entries, e)
	return nil
}

// spoken is a path as its author wrote it, without the indexes of rows.
func spoken(path []string) string {
	names := slices.DeleteFunc(slices.Clone(path), func(part string) bool {
		_, err := strconv.Atoi(part)
		return err == nil
	})
	return words.Clip(strings.Join(names, "."))
}
