package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"treadle/board"
	"treadle/firmware"
	"treadle/firmware/settings"
)

// profileText returns a built-in board profile, or reads one from a file.
func profileText(nameOrPath string) ([]byte, error) {
	if text, ok := board.Builtin(nameOrPath); ok {
		return text, nil
	}
	text, err := settings.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the board %q is neither a file nor one of %s", nameOrPath, strings.Join(board.Builtins(), ", "))
	}
	return text, err
}

func parseProfile(name string, text []byte) (*board.Profile, error) {
	p := new(board.Profile)
	return p, settings.Decode(name, text, p, func() error {
		return cmp.Or(p.Check(firmware.CheckAction, firmware.CheckTarget), p.CheckSwitches(firmware.CheckSwitch))
	})
}

func loadProfile(nameOrPath string) (*board.Profile, error) {
	text, err := profileText(nameOrPath)
	if err != nil {
		return nil, err
	}
	return parseProfile(nameOrPath, text)
}
