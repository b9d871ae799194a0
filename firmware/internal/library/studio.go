package library

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"treadle/dsp/pedalboard"
)

// Studio gives an offline sound its files. It has all the time that it needs, so it waits
// for the disk and never asks what a capture costs. It takes a path as well as a name.
type Studio struct {
	Library
	// Err is the first file that would not load. A name that the library lacks is only a warning.
	Err      error
	Warnings []string

	read map[[2]string]any // by block and name
}

// Fit attaches the files of the blocks that are on. The rate never changes.
func (s *Studio) Fit(sound *pedalboard.Settings, rate, _ int) {
	for _, k := range Kinds {
		name, on := k.In(sound)
		if name == "" || !on {
			continue
		}
		key := [2]string{k.Block, name}
		if _, tried := s.read[key]; !tried {
			if s.read == nil {
				s.read = map[[2]string]any{}
			}
			s.read[key] = s.load(k, name, rate)
		}
		k.File.Board.Attach(sound, s.read[key])
	}
}

func (s *Studio) load(k *Kind, name string, rate int) any {
	gear, err := s.open(k, name)
	if err != nil {
		if !errors.As(err, new(MissingError)) {
			s.Err = cmp.Or(s.Err, fmt.Errorf("%s: %w", k.File.Name, err))
		}
		s.Warnings = append(s.Warnings, Without(k, err))
		return nil
	}
	if k == Cab {
		for _, note := range gear.Notes {
			s.Warnings = append(s.Warnings, name+": "+note)
		}
	}
	return gear.Ways[0].Ready(float64(rate)).Data
}

// open takes a file that is there before a name, as the player can see the one and not the other.
func (s *Studio) open(k *Kind, name string) (*Gear, error) {
	if info, err := os.Stat(name); isPath(name) || err == nil && !info.IsDir() && k.holds(name) {
		return s.readPath(k, name)
	}
	f, err := s.Find(k, name)
	if err != nil {
		return nil, err
	}
	return s.Read(f)
}

// Without is the warning for a block that cannot have its file.
func Without(k *Kind, cause error) string {
	return fmt.Sprintf("the sound plays without its %s: %v", k.Block, cause)
}
