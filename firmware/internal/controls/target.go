package controls

import (
	"fmt"
	"slices"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
)

// The actions: targets that are done rather than set.
const (
	Tap           = "tap"
	Tuner         = "tuner"
	Next          = "preset.next"
	Previous      = "preset.previous"
	Save          = "save"
	Scene         = "scene" // picks one by the controller's value
	NextScene     = "scene.next"
	PreviousScene = "scene.previous"
	NextSong      = "song.next"
	PreviousSong  = "song.previous"
	Gig           = "gig"
)

var (
	format1Actions = []string{Tap, Tuner, Next, Previous, Save}
	sceneActions   = strings.Fields("scene.1 scene.2 scene.3 scene.4 scene.5 scene.6 scene.7 scene.8")
	actions        = slices.Concat(format1Actions, sceneActions, []string{Scene, NextScene, PreviousScene, NextSong, PreviousSong, Gig}, params.Actions())
)

// Actions names every action.
func Actions() []string { return slices.Clone(actions) }

// Target is a parameter or an action.
type Target struct {
	Name  string
	Param *params.Param // nil for an action
}

// FindTarget returns a target by its name in any letter case.
func FindTarget(name string) (Target, error) {
	if folded := words.Fold(name); slices.Contains(actions, folded) {
		return Target{Name: folded}, nil
	}
	if p, err := params.Find(name); err == nil && p.Bindable() {
		return Target{p.Name, p}, nil
	} else if err == nil {
		return Target{}, fmt.Errorf("%s is not for a knob or a switch; change it with a preset or a scene", p.Name)
	}
	nearest := words.Nearest(name, append(params.Names(), actions...))
	return Target{}, fmt.Errorf("%q is neither a parameter nor an action; did you mean %s?", words.Clip(name), nearest)
}

// Latches is false for an action that has no on and off.
func (t Target) Latches() bool { return t.Param != nil || t.Name == Tuner }

// Lights reports whether the target has a state that a controller's light can show.
func (t Target) Lights() bool { return t.Latches() || t.SceneIndex() >= 0 }

// SceneIndex is 0 for scene.1 and so on, and -1 for any other target.
func (t Target) SceneIndex() int { return slices.Index(sceneActions, t.Name) }

// sweeps is true of what wants a pedal or a knob. What is on or off wants a switch,
// and the treadle that is pushed down to reach one is not it.
func (t Target) sweeps() bool {
	return t.Param != nil && (t.Param.IsNumber() || len(t.Param.Choices) > 2)
}
