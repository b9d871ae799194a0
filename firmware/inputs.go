package firmware

import (
	"fmt"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/midi"
)

type inputKind uint8

const (
	midiInput inputKind = iota
	stompInput
	turnInput
	rockInput
	workInput
)

// input is one event for the control goroutine. It travels by value, so a busy
// pedal makes no garbage.
type input struct {
	kind         inputKind
	at           time.Duration
	midi         midi.Event
	part, target string
	value        float64
	work         func()
}

// send waits for room rather than lose a stomp or the last position.
func (p *Pedal) send(in input) {
	in.at = p.now()
	select {
	case p.inputs <- in:
	case <-p.stopped:
	}
}

// do runs work on the control goroutine and waits until its effect has been
// handed to the audio thread. It is false if the pedal has stopped.
func (p *Pedal) do(work func()) bool {
	done := make(chan struct{})
	p.send(input{kind: workInput, work: func() {
		work()
		p.stage.Publish(p.now())
		close(done)
	}})
	select {
	case <-done:
		return true
	case <-p.stopped:
		return false
	}
}

// MIDI takes a message from any port.
func (p *Pedal) MIDI(e midi.Event) { p.send(input{kind: midiInput, midi: e}) }

// Stomp takes a footswitch's action.
func (p *Pedal) Stomp(action string) { p.send(input{kind: stompInput, target: action}) }

// Turn takes a pot's travel, 0 to 1.
func (p *Pedal) Turn(pot, target string, value float64) {
	p.send(input{kind: turnInput, part: pot, target: target, value: value})
}

// Rock takes an expression jack's raw reading, 0 to 1.
func (p *Pedal) Rock(jack, target string, value float64) {
	p.send(input{kind: rockInput, part: jack, target: target, value: value})
}

// Mute fades the output out or in, around a relay change.
func (p *Pedal) Mute(on bool) {
	p.send(input{kind: workInput, work: func() { p.stage.Muted = on }})
}

// Responds reports whether the control loop is turning. It blocks while it is stuck.
func (p *Pedal) Responds() bool { return p.do(func() {}) }

func (p *Pedal) take(in *input) {
	if len(p.monitors) > 0 {
		p.announceInput(in)
	}
	switch in.kind {
	case midiInput:
		p.stage.MIDI(in.midi, in.at)
	case stompInput:
		if target, err := controls.FindTarget(in.target); err == nil {
			p.stage.Stomp(target, in.at)
		}
	case turnInput, rockInput:
		// The board's profile was checked, so its targets exist.
		if param, err := params.Find(in.target); err == nil && in.kind == turnInput {
			p.stage.Turn(in.part, param, in.value, in.at)
		} else if err == nil {
			p.stage.Rock(in.part, param, in.value, in.at)
		}
	case workInput:
		in.work()
	}
}

func (p *Pedal) announceInput(in *input) {
	switch e := in.midi; {
	case in.kind == stompInput:
		p.announce("switch", in.target)
	case in.kind == turnInput:
		p.announce("pot", fmt.Sprintf("%s %.3f", in.part, in.value))
	case in.kind == rockInput:
		p.announce("jack", fmt.Sprintf("%s %.3f", in.part, in.value))
	case in.kind != midiInput:
	case e.Kind == midi.ControlChange:
		p.announce("midi", fmt.Sprintf("channel %d CC%d %d", e.Channel, e.Number, e.Value))
	case e.Kind == midi.ProgramChange:
		p.announce("midi", fmt.Sprintf("channel %d program %d", e.Channel, e.Number))
	case e.Kind != midi.Clock: // the tempo that it sets is shown instead
		p.announce("midi", map[midi.Kind]string{midi.Start: "start", midi.Continue: "continue", midi.Stop: "stop"}[e.Kind])
	}
}
