package controls

import (
	"slices"
	"strings"

	"treadle/firmware/internal/words"
	"treadle/midi"
)

// with returns the map with a learned binding in place of whatever its control did.
// If another controller has sent the same number, on the channel other, each keeps to its own.
// So do notes, programs and bend, which every keyboard and sequencer sends.
func (m *Map) with(b Binding, other int) (Map, Binding) {
	channel, isCC := b.Channel, b.Kind == midi.ControlChange
	shared := isCC && other != 0 && m.Hears(other)
	if m.Hears(channel) && !shared && (isCC || m.Channel != 0) {
		b.Channel = 0
	}
	next := Map{Channel: m.Channel}
	for _, old := range m.Bindings {
		if shared && old.Control == b.Control && old.Channel == 0 {
			old.Channel = other
		}
		if m.Reaches(&old, channel) {
			if old.Control == b.Control && old.Name == b.Name && old.Switch == b.Switch && old.Relative == "" && b.Relative == "" && old.Only == b.Only {
				b.Ends, b.Min, b.Max, b.Mode, b.Feedback = old.Ends, old.Min, old.Max, old.Mode, old.Feedback || b.Feedback
			}
			if b.displaces(&old) {
				continue
			}
			if isCC && old.Fine == b.Number {
				old.Fine = NoFine
			}
		}
		next.Bindings = append(next.Bindings, old)
	}
	next.Bindings = append(next.Bindings, b)
	return next, b
}

func (b *Binding) displaces(old *Binding) bool {
	if old.Control != b.Control {
		return old.Control == Control{midi.ControlChange, b.Fine}
	}
	// Switches that send different values share a controller, as do those beyond the last scene.
	if b.Only != AnyValue && old.Only != AnyValue {
		return b.Only == old.Only
	}
	beyondScenes := func(picker, single *Binding) bool { return picker.Name == Scene && single.Only >= len(sceneActions) }
	return !beyondScenes(b, old) && !beyondScenes(old, b)
}

// Learn returns the map with a learned binding, and says what it did. Once a treadle is known, the
// default map's guesses at one go: other gear zeroes the mod wheel, which in volume mode would be silence.
func (m *Map) Learn(b Binding, other int) (next Map, said string) {
	next, b = m.with(b, other)
	if said = b.String(); b.Name != "position" {
		return next, said
	}
	guesses, _ := Open("default")
	var dropped []string
	next.Bindings = slices.DeleteFunc(next.Bindings, func(old Binding) bool {
		isGuess := old.Name == b.Name && old.Control != b.Control && slices.ContainsFunc(guesses.Bindings, func(guess Binding) bool {
			// Learning CC43 as a switch takes the guess's fine half, and leaves it a guess.
			if slices.ContainsFunc(m.Bindings, func(taken Binding) bool { return taken.Control == Control{midi.ControlChange, guess.Fine} }) {
				guess.Fine = NoFine
			}
			return old == guess
		})
		if isGuess {
			dropped = append(dropped, old.Control.String())
		}
		return isGuess
	})
	if dropped != nil {
		said += ", in place of " + strings.Join(dropped, " and ")
	}
	return next, said
}

// Wish gives a learned binding what the player asked for beside: switch=KIND and feedback=true.
func (b *Binding) Wish(wishes []string) error {
	var c checker
	for _, wish := range wishes {
		switch key, value, _ := strings.Cut(wish, "="); key {
		case "switch":
			c.oneOf(key, value, &b.Switch, Follow, Press, Any)
		case "feedback":
			on, err := words.Switch(value)
			if b.Feedback = on; err != nil {
				c.failf(key, "feedback: %w", err)
			}
		default:
			c.failf(key, "learn takes switch=KIND and feedback=true, not %q", words.Clip(wish))
		}
	}
	b.check(&c)
	return c.err
}

// CheckWishes finds those that no control could grant for a target, before the player is kept waiting.
func CheckWishes(target Target, wishes []string) error {
	b := newBinding(Control{Kind: midi.ControlChange}, target)
	if target.Name != Scene {
		b.Switch = Press
	}
	return b.Wish(wishes)
}
