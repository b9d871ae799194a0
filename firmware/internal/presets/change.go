package presets

import (
	"slices"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
)

// Change is a parameter's value in a scene.
type Change struct {
	Param *params.Param
	Value any
}

func changed(values params.Preset, changes []Change) params.Preset {
	s := params.Settings{Preset: values}
	for _, c := range changes {
		c.Param.Set(&s, c.Value)
	}
	return s.Preset
}

// completed is changed, with the ends that a new assign lacks, if the whole is a sound.
func completed(values params.Preset, changes []Change) (params.Preset, error) {
	s, given := params.Settings{Preset: changed(values, changes)}, make([]*params.Param, len(changes))
	for i, c := range changes {
		given[i] = c.Param
	}
	faulty, err := s.Complete(given)
	return s.Preset, words.AtKey(faulty, err)
}

// differences is the changes that lead from one sound to another.
func differences(from, to params.Preset) (changes []Change) {
	if from == to {
		return nil
	}
	was, now := params.Settings{Preset: from}, params.Settings{Preset: to}
	for _, param := range params.Table {
		if param.InPreset() && param.Get(&now) != param.Get(&was) {
			changes = append(changes, Change{param, param.Get(&now)})
		}
	}
	return changes
}

// Edited returns the preset changed so that a scene sounds as given. A value that any
// scene has of its own changes in this scene alone, and the rest change in all of them.
// With stomps, so does a block's switch, since switching blocks is what scenes are for.
func (p Preset) Edited(scene int, sound params.Preset, stomps bool) Preset {
	if len(p.Scenes) == 0 {
		p.Values = sound
		return p
	}
	edits := differences(p.In(scene), sound)
	if edits == nil {
		return p
	}
	whole, own := params.Settings{Preset: p.Values}, p.Scenes[scene]
	for _, c := range edits {
		switch isSwitch := strings.HasSuffix(c.Param.Name, ".enabled"); {
		case isSwitch && c.Value == c.Param.Get(&whole):
			own = own.Without(c.Param)
		case isSwitch && stomps, slices.ContainsFunc(p.Scenes, func(s Scene) bool { return s.sets(c.Param) }):
			own = own.With(c)
		default:
			c.Param.Set(&whole, c.Value)
		}
	}
	next := p
	next.Values, next.Scenes = whole.Preset, slices.Clone(p.Scenes)
	if next.Scenes[scene] = own; !next.isSound() {
		// An assign's end that suits this scene's target may not suit another's.
		next.Values, next.Scenes[scene] = p.Values, p.Scenes[scene].With(edits...)
	}
	return next
}

func (p *Preset) isSound() bool {
	for scene := range len(p.Scenes) + 1 { // the last is the preset's own
		if _, err := completed(p.In(scene), nil); err != nil {
			return false
		}
	}
	return true
}
