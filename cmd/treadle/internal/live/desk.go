package live

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"treadle/board"
	"treadle/board/audio"
	"treadle/cmd/treadle/internal/config"
)

// desk changes the unit's settings while it plays, and stores those that work.
type desk struct {
	sound  player
	keeper keeper
	// route puts to work the settings that need no trial.
	route func(config.Values)

	mu       sync.Mutex // held for the whole of a change
	layers   atomic.Pointer[config.Layers]
	warnings atomic.Pointer[[]string]
	screen   atomic.Pointer[board.ScreenWiring]
}

// player is a sound, or a test's script of one.
type player interface {
	try(context.Context, audio.Config) error
	await(context.Context) error
	about() string
}

// keeper is the part of the pedal that has the state folder and the controls.
type keeper interface {
	Config() map[string]string
	Configure(changes map[string]string) (said string, err error)
	ControlMaps() []string
}

// trialLimit outlasts a card that is tried with more and more room, and leaves
// time to go back before a client gives up.
const trialLimit = 30 * time.Second

// adopt makes layers the settings, in all but the sound.
func (d *desk) adopt(layers config.Layers) {
	values, warnings := layers.Resolve()
	d.layers.Store(&layers)
	d.warnings.Store(&warnings)
	d.screen.Store(new(layers.Board().ScreenWiring()))
	d.route(values)
}

// standing asks the pedal for the controls, since learn changes them too.
func (d *desk) standing() config.Layers {
	return d.layers.Load().With(config.Changes{config.Controls: d.keeper.Config()[config.Controls]})
}

func (d *desk) settings() []config.Setting { return d.standing().Settings(d.keeper.ControlMaps()) }

// set makes all of the changes or none.
func (d *desk) set(assignments []string) (said string, err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	changes, err := config.Parse(assignments)
	if err != nil {
		return "", err
	}
	before := d.standing()
	if err := before.Admit(changes); err != nil {
		return "", err
	}
	known := d.keeper.ControlMaps()
	if name := changes[config.Controls]; name != "" && !slices.ContainsFunc(known, func(m string) bool { return strings.EqualFold(m, name) }) {
		return "", fmt.Errorf("controls takes one of %s, not %.40q", strings.Join(known, ", "), name)
	}
	heard, err := d.audition(before, before.With(changes))
	if err != nil {
		return "", fmt.Errorf("%v was taken back: %w", changes, err)
	}
	// A full disk is no reason to refuse the input that the guitar is in.
	d.adopt(before.With(changes))
	kept, err := d.keeper.Configure(changes)
	if err != nil {
		return "", fmt.Errorf("%w; any change to the card or to MIDI out lasts only until the pedal stops", err)
	}
	lines := append(d.standing().Outcome(changes), kept, heard)
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n"), nil
}

// audition moves the sound to other settings, and back if they lose it. A pedal
// that had no sound has nothing to go back to, and may be being set up for a card
// that is not yet plugged in.
func (d *desk) audition(before, after config.Layers) (heard string, err error) {
	from, _ := before.Resolve()
	to, _ := after.Resolve()
	if reflect.DeepEqual(from.Audio, to.Audio) {
		return "", nil
	}
	within := func(step func(context.Context) error) error {
		ctx, cancel := context.WithTimeout(context.Background(), trialLimit)
		defer cancel()
		return step(ctx)
	}
	hadSound := within(d.sound.await) == nil
	err = within(func(ctx context.Context) error { return d.sound.try(ctx, to.Audio) })
	switch {
	case err == nil:
		return d.sound.about(), nil
	case !hadSound:
		return "stored, but not yet heard: " + err.Error(), nil
	}
	// If the old settings now fail too, status says why.
	_ = within(func(ctx context.Context) error { return d.sound.try(ctx, from.Audio) })
	return "", err
}

// reload follows a restore, which may have come from a unit with another card.
func (d *desk) reload() {
	d.mu.Lock()
	defer d.mu.Unlock()
	before := *d.layers.Load()
	after := before
	after.Stored = d.keeper.Config()
	_, err := d.audition(before, after)
	if err == nil {
		d.adopt(after)
		return
	}
	back := config.Changes{}
	for _, stored := range []map[string]string{before.Stored, after.Stored} {
		for name := range stored {
			if strings.HasPrefix(name, "audio.") {
				back[name] = before.Stored[name]
			}
		}
	}
	d.adopt(after.With(back))
	warnings := append(slices.Clone(*d.warnings.Load()), "the restored audio settings were taken back: "+err.Error())
	if _, err := d.keeper.Configure(back); err != nil {
		warnings = append(warnings, err.Error())
	}
	d.warnings.Store(&warnings)
}
