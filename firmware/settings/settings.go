// Package settings is the one reader of presets, controls, board profiles and
// stored state. It takes TOML as editors really save it and people really type
// it, and answers anything ambiguous with the file, the line and the cause.
package settings

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"

	"treadle/firmware/internal/words"
)

const (
	// newestFormat marks a file with keys that the first release does not know, so that
	// it says "update Treadle". Here every key is read, whatever the format line says.
	newestFormat = 2
	mostBytes    = 1 << 20
)

// Read returns a settings file's bytes. It refuses one of more than 1 MiB.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, mostBytes+1))
	if err == nil && len(data) > mostBytes {
		return nil, fmt.Errorf("%s is over 1 MiB, the limit for a settings file", path)
	}
	return data, err
}

// Decode fills the struct that into points to, by its `toml` tags, and then
// calls check if it is not nil. If check's error has a method Key() string, such
// as "midi.2.cc" with rows counted from 0, the message gets that key's line.
func Decode(file string, data []byte, into any, check func() error) error {
	err := decode(data, into, check)
	if placed := new(lineError); errors.As(err, &placed) {
		return fmt.Errorf("%s, line %d: %w", file, placed.line, placed.cause)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	return nil
}

func decode(data []byte, into any, check func() error) error {
	if len(data) > mostBytes {
		return errors.New("it is over 1 MiB, the limit for a settings file")
	}
	text, err := lines(data)
	if err != nil {
		return err
	}
	entries, err := flatten(text)
	if err != nil {
		return err
	}
	// The format comes first: a newer file's unknown keys are not its fault.
	if err := checkFormat(entries); err != nil {
		return err
	}
	lineOf := map[string]int{}
	for _, e := range entries {
		if first, twice := lineOf[e.key()]; twice {
			return atLine(e.line, "%s is already on line %d; keep one", spoken(e.path), first)
		}
		lineOf[e.key()] = e.line
		if e.key() == "format" {
			continue
		}
		if err := assign(reflect.ValueOf(into), e.path, e); err != nil {
			return &lineError{e.line, err}
		}
	}
	if check == nil {
		return nil
	}
	return place(check(), lineOf)
}

func checkFormat(entries []entry) error {
	for _, e := range entries {
		if e.key() != "format" {
			continue
		}
		format, err := words.Whole(e.text)
		if err != nil || format < 1 {
			return atLine(e.line, "format is %q; write format = 1", words.Clip(e.text))
		}
		if format > newestFormat {
			return atLine(e.line, "format %d is newer than this Treadle reads (%d); update Treadle", format, newestFormat)
		}
	}
	return nil
}

// place finds the line of an error's key, or of the nearest table around it.
func place(err error, lineOf map[string]int) error {
	var keyed interface{ Key() string }
	if !errors.As(err, &keyed) {
		return err
	}
	for key := keyed.Key(); key != ""; key = key[:max(strings.LastIndexByte(key, '.'), 0)] {
		if line, ok := lineOf[key]; ok {
			return &lineError{line, err}
		}
	}
	return err
}

type lineError struct {
	line  int
	cause error
}

func (e *lineError) Error() string { return e.cause.Error() }

func atLine(line int, format string, args ...any) error {
	return &lineError{line, fmt.Errorf(format, args...)}
}
