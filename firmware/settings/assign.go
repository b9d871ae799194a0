package settings

import (
	"encoding"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"treadle/firmware/internal/words"
)

// rest is the tag of a map[string]string that takes every other value, by its dotted key.
const rest = "*"

// assign stores e in the field that path leads to from v.
func assign(v reflect.Value, path []string, e entry) error {
	if v.Kind() == reflect.Pointer {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		v = v.Elem()
	}
	here := spoken(e.path[:len(e.path)-len(path)])
	text, isText := v.Addr().Interface().(encoding.TextUnmarshaler)
	switch {
	case !isText && v.Kind() == reflect.Struct:
		return assignField(v, here, path, e)
	case !isText && v.Kind() == reflect.Slice:
		return assignRow(v, here, path, e)
	case len(path) > 0 || e.table:
		return fmt.Errorf("%s is a value, not a table", here)
	}
	var err error
	if isText {
		err = text.UnmarshalText([]byte(e.text))
	} else {
		err = assignValue(v, e.text)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", here, err)
	}
	return nil
}

func assignField(v reflect.Value, here string, path []string, e entry) error {
	if len(path) == 0 {
		if !e.table {
			return fmt.Errorf("%s is a table: write [%s] on a line of its own", here, here)
		}
		return nil
	}
	// A dotted tag adds a key to a table whose own struct cannot grow.
	for i := range v.NumField() {
		if len(path) > 1 && v.Type().Field(i).Tag.Get("toml") == strings.Join(path, ".") {
			return assign(v.Field(i), nil, e)
		}
	}
	var known []string
	var others reflect.Value
	for i := range v.NumField() {
		switch name, _, _ := strings.Cut(v.Type().Field(i).Tag.Get("toml"), ","); name {
		case "", "-":
		case rest:
			others = v.Field(i)
		case path[0]:
			return assign(v.Field(i), path[1:], e)
		default:
			known = append(known, name)
		}
	}
	if others.IsValid() {
		if others.IsNil() {
			others.Set(reflect.MakeMap(others.Type()))
		}
		if !e.table {
			others.SetMapIndex(reflect.ValueOf(strings.Join(path, ".")), reflect.ValueOf(e.text))
		}
		return nil
	}
	if _, err := strconv.Atoi(path[0]); err == nil && here != "" {
		return fmt.Errorf("there is only one %s: write [%s] with single brackets", here, here)
	}
	if here == "" {
		known = append(known, "format")
	} else {
		here = " in " + here
	}
	return fmt.Errorf("unknown key %q%s; did you mean %s?", words.Clip(path[0]), here, words.Nearest(path[0], known))
}

func assignRow(v reflect.Value, here string, path []string, e entry) error {
	if len(path) > 0 {
		if row, err := strconv.Atoi(path[0]); err == nil && row >= 0 && row <= v.Len() {
			if row == v.Len() {
				v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
			}
			return assign(v.Index(row), path[1:], e)
		}
	}
	return fmt.Errorf("there can be several of %s: start each with [[%s]], in double brackets", here, here)
}

func assignValue(v reflect.Value, text string) error {
	switch v.Kind() {
	case reflect.String:
		v.SetString(text)
		return nil
	case reflect.Bool:
		on, err := words.Switch(text)
		v.SetBool(on)
		return err
	case reflect.Int, reflect.Int64:
		n, err := words.Whole(text)
		v.SetInt(int64(n))
		return err
	case reflect.Float64:
		n, err := words.Number(text)
		v.SetFloat(n)
		return err
	default:
		return fmt.Errorf("a settings file cannot hold a %s", v.Type())
	}
}
