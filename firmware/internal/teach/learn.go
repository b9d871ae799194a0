package teach

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// ControlsFile holds the bindings in use, in the state folder.
const ControlsFile = "controls.toml"

const learnFor = time.Minute

// learn binds the next MIDI control or key that moves.
func (t *Teacher) learn(ctx context.Context, r remote.Request, reply socket.Reply) error {
	target, err := controls.FindTarget(r.Name)
	if err == nil {
		err = controls.CheckWishes(target, r.Set)
	}
	if err != nil {
		return err
	}
	if !t.teaching.TryLock() {
		return errTeaching
	}
	defer t.teaching.Unlock()
	t.loop.Do(func(s *stage.Stage) { s.Lesson = &controls.Lesson{Target: target} })
	var binding controls.Binding
	learned, other := false, 0
	for end := time.Now().Add(learnFor); !learned && time.Now().Before(end) && pause(ctx, 50*time.Millisecond); {
		t.loop.Do(func(s *stage.Stage) {
			if binding, learned = s.Lesson.Learned(t.loop.Now()); learned {
				other = s.OtherChannel(binding.Control, binding.Channel)
			}
		})
	}
	t.loop.Do(func(s *stage.Stage) { s.Lesson = nil })
	if !learned && ctx.Err() != nil {
		return ctx.Err()
	}
	if !learned {
		return errors.New("no MIDI control moved for a minute; 'treadle monitor' shows what is arriving")
	}
	if err := binding.Wish(r.Set); err != nil {
		return fmt.Errorf("%s is not bound: %w", binding.Control, err)
	}
	said, err := t.rebind(func(m controls.Map) (controls.Map, string) { return m.Learn(binding, other) })
	if err != nil {
		return err
	}
	return reply(said)
}

// rebind changes the bindings, puts them to work, and stores them.
func (t *Teacher) rebind(change func(controls.Map) (controls.Map, string)) (string, error) {
	defer t.folder.Hold()()
	var bindings controls.Map
	if !t.loop.Do(func(s *stage.Stage) { bindings = s.Controls }) {
		return "", loop.ErrStopping
	}
	stored, found, _ := store.Load(t.folder, ControlsFile, controls.Parse)
	if found && t.given == "" {
		bindings = stored // it may have been edited since the start
	}
	displaced := found && !bytes.Equal(stored.TOML(), bindings.TOML())
	bindings, said := change(bindings)
	t.bind(bindings)
	var err error
	var backup string
	if displaced {
		backup, err = t.folder.Backup(ControlsFile)
	}
	if err == nil {
		err = t.save(ControlsFile, bindings.TOML())
	}
	if err != nil {
		return "", fmt.Errorf("%s until the pedal stops: %w", said, err)
	}
	if t.given != "" {
		said += fmt.Sprintf("; this is stored in %s, so start without --controls to keep it", t.folder.Path(ControlsFile))
	}
	if displaced {
		said += "; the bindings that were there are in " + backup
	}
	return said, nil
}
