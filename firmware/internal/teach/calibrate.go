package teach

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"time"

	"treadle/dsp/voice"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

const (
	holdFor = time.Second
	singFor = 1500 * time.Millisecond
)

// firstStep is the half of a calibration that waits for the other.
type firstStep struct {
	heel *controls.Hold
	oo   []float32
}

// calibrate does one step: heel and then toe for a pedal, oo and then ah for a voice.
func (t *Teacher) calibrate(ctx context.Context, r remote.Request, reply socket.Reply) (err error) {
	if !t.teaching.TryLock() {
		return errTeaching
	}
	defer t.teaching.Unlock()
	first := t.firstStep
	t.firstStep = firstStep{}
	switch {
	case r.Name == "heel":
		if t.firstStep.heel, err = t.holdPedal(ctx); err != nil {
			return err
		}
		return reply(fmt.Sprintf("%s reads %.0f at the heel", t.firstStep.heel.Pedal, t.firstStep.heel.High))
	case r.Name == "toe" && first.heel != nil:
		return t.calibratePedal(ctx, *first.heel, reply)
	case r.Name == "oo":
		if t.firstStep.oo, _, err = t.hearVoice(ctx); err != nil {
			return err
		}
		return reply(`heard "oo"`)
	case r.Name == "ah" && first.oo != nil:
		return t.calibrateVoice(ctx, first.oo, reply)
	}
	return errors.New("calibration goes heel then toe, or oo then ah")
}

func (t *Teacher) holdPedal(ctx context.Context) (hold *controls.Hold, err error) {
	t.loop.Do((*stage.Stage).BeginHold)
	whole := pause(ctx, holdFor)
	t.loop.Do(func(s *stage.Stage) { hold = s.EndHold() })
	if !whole {
		return nil, ctx.Err()
	}
	if hold == nil {
		return nil, errors.New("no expression pedal has moved; rock it and try again, or bind it with 'treadle learn position'")
	}
	return hold, nil
}

func (t *Teacher) calibratePedal(ctx context.Context, heel controls.Hold, reply socket.Reply) error {
	toe, err := t.holdPedal(ctx)
	if err != nil {
		return err
	}
	ends, err := controls.Calibrate(heel, *toe)
	if err != nil {
		return err
	}
	said := fmt.Sprintf("%s runs from %g at the heel to %g at the toe", heel.Pedal, ends.Heel, ends.Toe)
	if heel.Pedal.Jack == "" {
		said, err = t.rebind(func(m controls.Map) (controls.Map, string) { return m.Calibrated(heel.Pedal, ends), said })
		if err != nil {
			return err
		}
		return reply(said)
	}
	return t.recalibrate(said, reply, func(c *stage.Calibration) {
		jacks := map[string]controls.Ends{}
		maps.Copy(jacks, c.Jacks)
		jacks[heel.Pedal.Jack] = ends
		c.Jacks = jacks
	})
}

func (t *Teacher) recalibrate(said string, reply socket.Reply, change func(*stage.Calibration)) error {
	var text []byte
	if !t.loop.Do(func(s *stage.Stage) {
		change(&s.Calibration)
		text = calibrationTOML(s.Calibration)
	}) {
		return loop.ErrStopping
	}
	release := t.folder.Hold()
	err := t.save(calibrationFile, text)
	if release(); err != nil {
		return fmt.Errorf("%s until the pedal stops: %w", said, err)
	}
	return reply(said)
}

func (t *Teacher) hearVoice(ctx context.Context) (heard []float32, rate int, err error) {
	singing, cancel := context.WithTimeout(ctx, singFor)
	defer cancel()
	if heard, rate, err = t.ear(singing); err != nil {
		return nil, 0, err
	}
	return heard, rate, ctx.Err()
}

func (t *Teacher) calibrateVoice(ctx context.Context, oo []float32, reply socket.Reply) error {
	ah, rate, err := t.hearVoice(ctx)
	if err != nil {
		return err
	}
	ranges, err := voice.Calibrate(rate, oo, ah)
	if err != nil {
		return err
	}
	return t.recalibrate("the wah now follows your voice's own range", reply, func(c *stage.Calibration) { c.Voice = ranges })
}
