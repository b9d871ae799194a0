package controls

import (
	"fmt"
	"slices"
	"strings"

	"treadle/firmware/internal/words"
)

// checker keeps the first thing that is wrong with a table.
type checker struct {
	prefix string
	err    error
}

func (c *checker) failf(key, format string, args ...any) {
	if c.err == nil {
		c.err = words.AtKey(c.prefix+key, fmt.Errorf(format, args...))
	}
}

func within[T int | float64](c *checker, key string, given *T, least, most T, into *T) {
	if given == nil {
		return
	}
	if *into = *given; *given < least || *given > most {
		c.failf(key, "%s %v is out of range; it takes %v to %v", key, *given, least, most)
	}
}

func (c *checker) oneOf(key, given string, into *string, choices ...string) {
	if given == "" {
		return
	}
	if *into = words.Fold(given); !slices.Contains(choices, *into) {
		c.failf(key, "%s %q is not a choice; it takes %s", key, words.Clip(given), strings.Join(choices, ", "))
	}
}

func (c *checker) value(key, given string, target Target) any {
	if given == "" {
		return nil
	}
	if target.Param == nil {
		c.failf(key, "%s is an action and has no %s", target.Name, key)
		return nil
	}
	value, err := target.Param.Parse(given)
	if err != nil {
		c.failf(key, "%w", err)
	}
	return value
}
