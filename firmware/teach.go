package firmware

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"time"

	"treadle/dsp/voice"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

const (
	learnFor = time.Minute
	holdFor  = time.Second
	singFor  = 1500 * time.Millisecond
)

var errTeaching = errors.New("the pedal is already learning or calibrating; finish that first")

// firstStep is the half of a calibration that waits for the other.
type firstStep struct {
	heel *controls.Hold
	oo   []float32
}

// learn binds the next MIDI control that moves.
func (p *Pedal) learn(ctx context.Context, r remote.Request, reply func(any) error) error {
	target, err := controls.FindTarget(r.Name)
	if err != nil {
		return err
	}
	if !p.teaching.TryLock() {
		return errTeaching
	}
	defer p.teaching.Unlock()
	p.do(func() { p.stage.Lesson = &controls.Lesson{Target: target} })
	var binding controls.Binding
	learned, other := false, 0
	for end := time.Now().Add(learnFor); !learned && time.Now().Before(end) && pause(ctx, 50*time.Millisecond); {
		p.do(func() {
			if binding, learned = p.stage.Lesson.Learned(p.now()); learned {
				other = p.stage.OtherChannel(binding.CC, binding.Channel)
			}
		})
	}
	p.do(func() { p.stage.Lesson = nil })
	if !learned {
		return errors.New("no MIDI control moved for a minute; 'treadle monitor' shows what is arriving")
	}
	return p.rebind(reply, func(m controls.Map) (controls.Map, string) {
		m, binding = m.With(binding, other)
		return m, binding.String()
	})
}

// rebind changes the bindings, puts them to work, and stores them.
func (p *Pedal) rebind(reply func(any) error, change func(controls.Map) (controls.Map, string)) error {
	var bindings controls.Map
	if !p.do(func() { bindings = p.stage.Controls }) {
		return errStopping
	}
	p.saving.Lock()
	stored, found, _ := store.Load(p.folder, controlsFile, controls.Parse)
	p.saving.Unlock()
	if found && p.ownControls {
		bindings = stored // it may have been edited since the start
	}
	displaced := found && !bytes.Equal(stored.TOML(), bindings.TOML())
	bindings, said := change(bindings)
	p.do(func() {
		p.stage.Controls = bindings
		p.revision++
	})
	var err error
	var backup string
	if displaced {
		backup, err = p.folder.Backup(controlsFile)
	}
	if err == nil {
		err = p.save(controlsFile, bindings.TOML())
	}
	if err != nil {
		return fmt.Errorf("%s until the pedal stops: %w", said, err)
	}
	if !p.ownControls {
		said += fmt.Sprintf("; this is stored in %s, so start without --controls to keep it", p.folder.Path(controlsFile))
	}
	if displaced {
		said += "; the bindings that were there are in " + backup
	}
	return reply(said)
}

func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}

// calibrate does one step: heel and then toe for a pedal, oo and then ah for a voice.
func (p *Pedal) calibrate(ctx context.Context, r remote.Request, reply func(any) error) (err error) {
	if !p.teaching.TryLock() {
		return errTeaching
	}
	defer p.teaching.Unlock()
	first := p.firstStep
	p.firstStep = firstStep{}
	switch {
	case r.Name == "heel":
		if p.firstStep.heel, err = p.holdPedal(ctx); err != nil {
			return err
		}
		return reply(fmt.Sprintf("%s reads %.0f at the heel", p.firstStep.heel.Pedal, p.firstStep.heel.High))
	case r.Name == "toe" && first.heel != nil:
		return p.calibratePedal(ctx, *first.heel, reply)
	case r.Name == "oo":
		if p.firstStep.oo, err = p.hearVoice(ctx); err != nil {
			return err
		}
		return reply(`heard "oo"`)
	case r.Name == "ah" && first.oo != nil:
		return p.calibrateVoice(ctx, first.oo, reply)
	}
	return errors.New("calibration goes heel then toe, or oo then ah")
}

func (p *Pedal) holdPedal(ctx context.Context) (hold *controls.Hold, err error) {
	p.do(p.stage.BeginHold)
	whole := pause(ctx, holdFor)
	p.do(func() { hold = p.stage.EndHold() })
	if !whole {
		return nil, ctx.Err()
	}
	if hold == nil {
		return nil, errors.New("no expression pedal has moved; rock it and try again, or bind it with 'treadle learn position'")
	}
	return hold, nil
}

func (p *Pedal) calibratePedal(ctx context.Context, heel controls.Hold, reply func(any) error) error {
	toe, err := p.holdPedal(ctx)
	if err != nil {
		return err
	}
	ends, err := controls.Calibrate(heel, *toe)
	if err != nil {
		return err
	}
	said := fmt.Sprintf("%s runs from %g at the heel to %g at the toe", heel.Pedal, ends.Heel, ends.Toe)
	if heel.Pedal.Jack == "" {
		return p.rebind(reply, func(m controls.Map) (controls.Map, string) { return m.Calibrated(heel.Pedal, ends), said })
	}
	return p.recalibrate(said, reply, func(c *stage.Calibration) {
		jacks := map[string]controls.Ends{}
		maps.Copy(jacks, c.Jacks)
		jacks[heel.Pedal.Jack] = ends
		c.Jacks = jacks
	})
}

func (p *Pedal) recalibrate(said string, reply func(any) error, change func(*stage.Calibration)) error {
	var text []byte
	if !p.do(func() {
		change(&p.stage.Calibration)
		text = calibrationTOML(p.stage.Calibration)
	}) {
		return errStopping
	}
	if err := p.save(calibrationFile, text); err != nil {
		return fmt.Errorf("%s until the pedal stops: %w", said, err)
	}
	return reply(said)
}

func (p *Pedal) hearVoice(ctx context.Context) ([]float32, error) {
	connected := false
	p.do(func() { connected = p.engine != nil && p.engine.HasVoice() })
	if !connected {
		return nil, errors.New("there is no voice input; start the pedal with --voice-input N, or name one in its board profile")
	}
	singing, cancel := context.WithTimeout(ctx, singFor)
	defer cancel()
	var heard []float32
	_ = p.drain(singing, p.taps.Open(engine.Voice, 16), func(samples []float32) error {
		heard = append(heard, samples...)
		return nil
	})
	if len(heard) == 0 {
		return nil, errors.New("no sound is coming from the card; see 'treadle status'")
	}
	return heard, ctx.Err()
}

func (p *Pedal) calibrateVoice(ctx context.Context, oo []float32, reply func(any) error) error {
	ah, err := p.hearVoice(ctx)
	if err != nil {
		return err
	}
	ranges, err := voice.Calibrate(int(p.rate.Load()), oo, ah)
	if err != nil {
		return err
	}
	return p.recalibrate("the wah now follows your voice's own range", reply, func(c *stage.Calibration) { c.Voice = ranges })
}
