// Package streams carries what the pedal plays and shows out to those who listen and watch.
package streams

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/socket"
	"treadle/firmware/remote"
)

// Audio is the sound on its way out of the callback. It outlives a stream, and any
// goroutine may use it.
type Audio struct {
	Taps     engine.Taps
	rate     atomic.Int32 // of the latest stream
	hasVoice atomic.Bool
}

// Register adds listen.
func (a *Audio) Register(table *socket.Table) { table.Stream("listen", a.listen) }

// NewEngine makes the engine of a stream that is about to start.
func (a *Audio) NewEngine(rate, channels int, hasVoice bool) *engine.Engine {
	a.rate.Store(int32(rate))
	a.hasVoice.Store(hasVoice)
	return engine.New(rate, channels, hasVoice, &a.Taps)
}

// drain passes on what arrives at a tap until ctx ends, and then what is left.
func (a *Audio) drain(ctx context.Context, tap *engine.Tap, each func(samples []float32) error) error {
	defer a.Taps.Close(tap)
	ticker := time.NewTicker(40 * time.Millisecond)
	defer ticker.Stop()
	buffer := make([]float32, 0, 1<<13)
	for last := false; !last; {
		select {
		case <-ctx.Done():
			last = true
		case <-ticker.C:
		}
		for samples := tap.Drain(buffer); len(samples) > 0; samples = tap.Drain(buffer) {
			if err := each(samples); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *Audio) listen(ctx context.Context, _ remote.Request, reply socket.Reply) error {
	var sound remote.Sound
	return a.drain(ctx, a.Taps.Open(engine.Monitor, 15), func(samples []float32) error {
		sound.Rate = int(a.rate.Load())
		sound.PCM = slices.Grow(sound.PCM[:0], 2*len(samples))
		for _, x := range samples {
			sound.PCM = binary.LittleEndian.AppendUint16(sound.PCM, uint16(int16(32767*min(max(x, -1), 1))))
		}
		return reply(&sound)
	})
}

// Record opens a tap on the output at once, and returns what drains it.
func (a *Audio) Record() func(ctx context.Context, write func(samples []float32) error) (whole bool, err error) {
	tap := a.Taps.Open(engine.Output, 18)
	return func(ctx context.Context, write func([]float32) error) (bool, error) {
		err := a.drain(ctx, tap, write)
		return !tap.Dropped(), err
	}
}

// Voice returns what the microphone hears until ctx ends.
func (a *Audio) Voice(ctx context.Context) (heard []float32, rate int, err error) {
	if !a.hasVoice.Load() {
		return nil, 0, errors.New("there is no voice input; name one with 'treadle config set audio.voice_input=N', or with --voice-input N")
	}
	_ = a.drain(ctx, a.Taps.Open(engine.Voice, 16), func(samples []float32) error {
		heard = append(heard, samples...)
		return nil
	})
	if len(heard) == 0 {
		return nil, 0, errors.New("no sound is coming from the card; see 'treadle status'")
	}
	return heard, int(a.rate.Load()), nil
}
