package config

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Changes are new values by key. An empty one removes what is stored.
type Changes map[string]string

// Parse reads words of the form KEY=VALUE, and refuses them all if one is wrong.
func Parse(assignments []string) (Changes, error) {
	if len(assignments) == 0 {
		return nil, errors.New("nothing to set; write KEY=VALUE, such as audio.input=2")
	}
	changes := Changes{}
	for _, assignment := range assignments {
		name, typed, assigned := strings.Cut(assignment, "=")
		k, err := find(name)
		if err != nil {
			return nil, err
		}
		if !assigned {
			return nil, fmt.Errorf("%s has no value; write it as %[1]s=%s", k.name, k.standard)
		}
		if typed = strings.TrimSpace(typed); typed != "" {
			f := k.field(new(Values))
			if err := f.set(typed); err != nil {
				return nil, fmt.Errorf("%s %w, not %.40q", k.name, err, typed)
			}
			typed = cmp.Or(f.String(), k.standard)
		}
		changes[k.name] = typed
	}
	return changes, nil
}

func find(typed string) (key, error) {
	name := fmt.Sprintf("%.40s", strings.ToLower(strings.TrimSpace(typed)))
	distance := func(k key) int {
		return min(levenshtein.ComputeDistance(name, k.name), 1+levenshtein.ComputeDistance(name, strings.TrimPrefix(k.name, "audio.")))
	}
	nearest := slices.MinFunc(keys, func(a, b key) int { return distance(a) - distance(b) })
	if nearest.name != name {
		return key{}, fmt.Errorf("there is no setting %q; did you mean %s? 'treadle config' lists them", name, nearest.name)
	}
	return nearest, nil
}

func (c Changes) String() string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(c)) {
		words = append(words, name+"="+c[name])
	}
	return strings.Join(words, " ")
}

// Admit returns what is wrong with changes to the inputs or the screen, beside the other
// settings: under today's flags, or on a day with none.
func (l Layers) Admit(changes Changes) error {
	if changes[screen] != "" || changes[encoder] != "" {
		v, _, _ := l.With(changes).merge()
		if _, clash := l.Profile.WithScreen(v.Screen); clash != nil {
			return clash
		}
	}
	if changes[input] == "" && changes[voiceInput] == "" {
		return nil
	}
	l = l.With(changes)
	flagged, _, _ := l.merge()
	l.Flags = Values{}
	plain, _, _ := l.merge()
	return cmp.Or(flagged.Audio.Check(), plain.Audio.Check())
}

// Outcome has a line for each change, once it has been made.
func (l Layers) Outcome(changes Changes) (lines []string) {
	v, sources, _ := l.resolve()
	for _, k := range keys {
		if _, changed := changes[k.name]; !changed {
			continue
		}
		line := fmt.Sprintf("%s is %s", k.name, cmp.Or(k.field(&v).String(), k.standard))
		switch sources[k.name] {
		case "flag":
			line += fmt.Sprintf(" while the pedal runs with --%s, which beats what is stored", k.flag)
		case "profile":
			line += ", from the board profile"
		}
		lines = append(lines, line)
	}
	return lines
}
