package capture

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"treadle/board/audio"
)

// The sweep, and the quiet after it that leaves room for the card's delay.
const (
	sweepFromHz, sweepToHz    = 50, 8000
	sweepSeconds, tailSeconds = 2, 0.6
)

// Loop is a sound card with a wah between its output and its input.
type Loop struct {
	card    *audio.Card
	looking string // the card's reason before it has had a look
	rate    atomic.Int32
	pass    atomic.Pointer[pass]
	stop    context.CancelFunc
	ended   chan struct{}
}

// pass is one sweep. Its slices belong to the audio thread until at reaches their end.
type pass struct {
	sent, heard []float32
	at          atomic.Int32
}

// OpenLoop returns once the card is playing silence.
func OpenLoop(ctx context.Context, c audio.Config) (l *Loop, err error) {
	c.Virtual, c.Play, c.VoiceInput = false, "", 0
	c.Inputs = append(slices.Clone(c.Inputs), 1)[:1]
	l = &Loop{ended: make(chan struct{})}
	if l.card, err = audio.Open(c, func(s audio.Stream) audio.Callback {
		l.rate.Store(int32(s.Rate))
		return l.process
	}); err != nil {
		return nil, err
	}
	l.looking = l.card.Status().Reason
	ctx, l.stop = context.WithCancel(ctx)
	go func() {
		defer close(l.ended)
		_ = l.card.Run(ctx) // the status has the reason, which await reports
	}()
	if err := l.await(ctx, l.card.Playing); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

// Close lets go of the card.
func (l *Loop) Close() {
	l.stop()
	<-l.ended
}

// process is the audio callback. The input never reaches the output, which through the wah would howl.
func (l *Loop) process(in, out [][]float32, _ []float32) {
	for _, channel := range out {
		clear(channel)
	}
	if p := l.pass.Load(); p != nil {
		at := p.at.Load()
		copy(p.heard[at:], in[0])
		p.at.Add(int32(copy(out[0], p.sent[at:])))
	}
}

// await gives up on a card that has been missing for two seconds.
func (l *Loop) await(ctx context.Context, done func() bool) error {
	const tick, patience = 20 * time.Millisecond, 2 * time.Second
	for missing := time.Duration(0); !done(); time.Sleep(tick) {
		status := l.card.Status()
		if !status.Playing && status.Reason != l.looking {
			missing += tick
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if missing > patience && !status.Playing {
			return errors.New(status.Reason)
		}
	}
	return nil
}

// Sweep plays a rising tone at a level in dBFS, and returns it with what came back.
func (l *Loop) Sweep(ctx context.Context, name string, db float64) (dry, take Recording, err error) {
	rate := int(l.rate.Load())
	p := &pass{sent: sweep(float64(rate), math.Pow(10, db/20))}
	p.heard = make([]float32, len(p.sent))
	l.pass.Store(p)
	defer l.pass.Store(nil)
	if err := l.await(ctx, func() bool { return int(p.at.Load()) == len(p.sent) }); err != nil {
		return dry, take, err
	}
	return Recording{Name: "the sweep", Rate: rate, Samples: p.sent},
		Recording{Name: name, Rate: rate, Samples: p.heard, clipped: clipped(p.heard)}, nil
}

// sweep spends as long in each octave.
func sweep(rate, level float64) []float32 {
	x, growth := make([]float32, int((sweepSeconds+tailSeconds)*rate)), math.Log(min(sweepToHz, 0.45*rate)/sweepFromHz)/sweepSeconds
	for i := range int(sweepSeconds * rate) {
		t := float64(i) / rate
		fade := min(1, t/0.02, (sweepSeconds-t)/0.02)
		x[i] = float32(level * fade * math.Sin(2*math.Pi*sweepFromHz*math.Expm1(growth*t)/growth))
	}
	return x
}
