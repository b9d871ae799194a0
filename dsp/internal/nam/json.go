package nam

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strconv"
)

// A value is the text of a JSON value that is known to be well formed, or nil
// for one that is absent. Walking the text in place makes no garbage, and lets
// a list be counted before there is room for it.
type value []byte

// wellFormed returns the value that data holds.
func wellFormed(data []byte) (value, error) {
	data = bytes.TrimSpace(bytes.TrimPrefix(data, []byte("\ufeff")))
	if len(data) == 0 {
		return nil, errors.New("the file is empty: download it again")
	}
	if data[0] != '{' {
		return nil, errors.New("this is not a NAM capture, which is JSON text: choose a .nam file")
	}
	if json.Valid(data) {
		return data, nil
	}
	var syntax *json.SyntaxError
	err := json.Unmarshal(data, new(struct{}))
	if !errors.As(err, &syntax) || syntax.Offset >= int64(len(data)) {
		return nil, errors.New("the capture is cut short: download it again")
	}
	// Python writes these words where JSON has no number.
	for _, word := range []string{"NaN", "Infinity"} {
		if bytes.HasPrefix(data[syntax.Offset-1:], []byte(word)) {
			return nil, fmt.Errorf("the capture holds %s, and its weights and figures must be finite: train it again", word)
		}
	}
	return nil, fmt.Errorf("the capture is damaged at byte %d (%w): download it again", syntax.Offset, err)
}

func (v value) absent() bool   { return len(v) == 0 || v[0] == 'n' }
func (v value) isList() bool   { return len(v) > 0 && v[0] == '[' }
func (v value) isObject() bool { return len(v) > 0 && v[0] == '{' }
func (v value) isTrue() bool   { return len(v) > 0 && v[0] == 't' }
func (v value) isFalse() bool  { return len(v) > 0 && v[0] == 'f' }

// is says whether v is this string, which has no character that needs escaping.
func (v value) is(word string) bool {
	return len(v) == len(word)+2 && v[0] == '"' && string(v[1:len(v)-1]) == word
}

// parts yields a list's items, or an object's keys and values by turns.
func (v value) parts() iter.Seq[value] {
	return func(yield func(value) bool) {
		if !v.isList() && !v.isObject() {
			return
		}
		depth, start := 0, 1
		for i := 1; i < len(v); i++ {
			switch c := v[i]; {
			case c >= '-' && c <= '9': // most of a capture
			case c == '"':
				for i++; v[i] != '"'; i++ {
					if v[i] == '\\' {
						i++
					}
				}
			case c == '[' || c == '{':
				depth++
			case depth > 0 && (c == ']' || c == '}'):
				depth--
			case depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}'):
				if part := bytes.TrimSpace(v[start:i]); len(part) > 0 && !yield(part) {
					return
				}
				start = i + 1
			}
		}
	}
}

// count returns the length of a list, and 0 for anything else.
func (v value) count() (n int) {
	if v.isList() {
		for range v.parts() {
			n++
		}
	}
	return n
}

// An object is the first keys and values of a JSON object, by turns.
type object []value

func (v value) object() object {
	const mostKeys = 256
	var o object
	if v.isObject() {
		for part := range v.parts() {
			if o = append(o, part); len(o) == 2*mostKeys {
				break
			}
		}
	}
	return o
}

func (o object) get(key string) value {
	for i := 0; i < len(o); i += 2 {
		if o[i].is(key) {
			return o[i+1]
		}
	}
	return nil
}

// number returns v if it is a finite number.
func (v value) number() (float64, bool) {
	const longest = 400 // digits; an error would hold a copy of them
	if len(v) == 0 || len(v) > longest || v[0] > '9' || v[0] == '"' {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(v), 64)
	return x, err == nil
}

// whole returns the whole number called what, which is from 1 to most.
func (v value) whole(what string, most int) (int, error) {
	x, ok := v.number()
	switch {
	case v.absent():
		return 0, fmt.Errorf("the capture gives no %s: %s", what, exportAgain)
	case ok && x > float64(most):
		return 0, fmt.Errorf("the capture's %s is %s, and the limit is %d: %s", what, v, most, chooseSmaller)
	case !ok || x < 1 || x != float64(int(x)):
		return 0, fmt.Errorf("the capture's %s is %s, not a whole number from 1 up: %s", what, v, exportAgain)
	}
	return int(x), nil
}

// String is the start of v's text, fit for one line of a message.
func (v value) String() string {
	const longest = 40
	if len(v) > longest {
		return printable(string(v[:longest])) + "..."
	}
	return printable(string(v))
}

// text returns a string of a sensible length, and "" for anything else.
func (v value) text() string {
	const longest = 1024
	var s string
	if len(v) > longest || json.Unmarshal(v, &s) != nil {
		return ""
	}
	return printable(s)
}
