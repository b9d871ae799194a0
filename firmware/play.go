package firmware

import (
	"context"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/stage"
	"treadle/midi"
)

// MIDI takes a message from any port.
func (p *Pedal) MIDI(e midi.Event) { p.loop.Send(loop.Input{Kind: loop.MIDI, Event: e}) }

// Stomp takes a footswitch's action.
func (p *Pedal) Stomp(action string) { p.loop.Send(loop.Input{Kind: loop.Stomp, Target: action}) }

// Turn takes a pot's travel, 0 to 1.
func (p *Pedal) Turn(pot, target string, value float64) {
	p.loop.Send(loop.Input{Kind: loop.Turn, Part: pot, Target: target, Value: value})
}

// Rock takes an expression jack's raw reading, 0 to 1.
func (p *Pedal) Rock(jack, target string, value float64) {
	p.loop.Send(loop.Input{Kind: loop.Rock, Part: jack, Target: target, Value: value})
}

// Mute fades the output out or in, around a relay change.
func (p *Pedal) Mute(on bool) { p.loop.Post(func(s *stage.Stage) { s.Muted = on }) }

// Responds reports whether the control loop is turning. It blocks while it is stuck.
func (p *Pedal) Responds() bool { return p.loop.Do(func(*stage.Stage) {}) }

// Stream returns the audio callback for a stream that is about to start, which
// fades in with the pedal as it stands. Run must have been started.
func (p *Pedal) Stream(rate, channels int, hasVoice bool) func(in, out [][]float32, voice []float32) {
	p.rack.Prepare(rate)
	e := p.audio.NewEngine(rate, channels, hasVoice)
	e.FadeIn()
	if !p.loop.Do(func(s *stage.Stage) {
		p.meters.Attach(e)
		if s.Attach(e, p.loop.Now()) {
			p.notices.Once("the looper is empty again, because the card's rate or channels have changed")
		}
	}) {
		return func(_, out [][]float32, _ []float32) {
			for _, channel := range out {
				clear(channel)
			}
		}
	}
	return e.Process
}

// Record starts to keep the output. Call it before the first stream. The function
// that it returns hands write the output, with its channels interleaved, until
// ctx ends; whole is false if write was so slow that some was lost.
func (p *Pedal) Record() func(ctx context.Context, write func(samples []float32) error) (whole bool, err error) {
	return p.audio.Record()
}
