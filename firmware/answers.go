package firmware

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/remote"
)

var errStopping = errors.New("the pedal is stopping")

// slowOps stream, or wait for the player, until their client hangs up.
var slowOps = map[string]func(p *Pedal, ctx context.Context, r remote.Request, reply func(any) error) error{
	"monitor":   (*Pedal).monitor,
	"watch":     (*Pedal).watch,
	"listen":    (*Pedal).listenIn,
	"learn":     (*Pedal).learn,
	"calibrate": (*Pedal).calibrate,
}

// answer does an operation that has one reply and does not wait.
func (p *Pedal) answer(r remote.Request) (any, error) {
	if _, ok := shelfOps[r.Op]; ok {
		return p.shelve(r)
	}
	switch r.Op {
	case "status":
		return p.status(!r.Keep)
	case "params":
		return Params(), nil
	case "values":
		return p.ask(func() (any, error) { return p.values(), nil })
	case "get":
		param, err := params.Find(r.Name)
		if err != nil {
			return nil, err
		}
		return p.ask(func() (any, error) { return params.Text(param.Get(&p.stage.Settings)), nil })
	case "set":
		return p.ask(func() (any, error) { return "", p.stage.Apply(r.Set, p.now()) })
	case "stomp":
		if err := CheckAction(r.Name); err != nil {
			return nil, err
		}
		target, _ := controls.FindTarget(r.Name)
		return p.ask(func() (any, error) { p.stage.Stomp(target, p.now()); return "", nil })
	case "preset.load":
		return p.loadPreset(r.Name)
	case "preset.save":
		preset, err := p.ask(func() (any, error) { return p.sound(r.Name) })
		if err != nil {
			return nil, err
		}
		return p.savePreset(preset.(presets.Preset), r.Program)
	case "board.work":
		return "", p.unit.Work(r.Kind, r.Name, r.Value)
	case "board.midi":
		return "", p.unit.SendMIDI(r.Data)
	}
	return nil, fmt.Errorf("this pedal (%s) has no operation %q", p.version, r.Op)
}

// ask gets an answer from the control goroutine.
func (p *Pedal) ask(question func() (any, error)) (answer any, err error) {
	if !p.do(func() { answer, err = question() }) {
		return nil, errStopping
	}
	return answer, err
}

func (p *Pedal) status(markRead bool) (*remote.Status, error) {
	status := &remote.Status{Version: p.version, Goroutines: runtime.NumGoroutine()}
	p.unit.Describe(status)
	if !p.do(func() {
		s := p.stage
		status.Mode, status.Position, status.Bypass = s.Settings.Mode, s.Settings.Position, s.Settings.Bypass
		status.Preset, status.Modified, status.Resting = s.Preset.Name, s.Modified(), s.Resting(p.now())
		status.Tempo, status.Tuner = s.Tempo, p.tuned()
		if s.Lesson != nil {
			status.Learning = s.Lesson.Target.Name
		}
		if p.engine != nil {
			status.Audio.WahDelayMS = 1000 * float64(s.Delay()) / float64(p.engine.Rate)
			status.Audio.LatencyMS += status.Audio.WahDelayMS
		}
		if s.LacksVoice() {
			status.Warnings = append(status.Warnings, "the preset follows a voice, but there is no --voice-input; the treadle moves it instead")
		}
	}) {
		return nil, errStopping
	}
	// Scripts expect arrays, never null.
	status.Warnings = append([]string{}, p.notices.addTo(status.Warnings, markRead)...)
	status.MIDI = append([]string{}, status.MIDI...)
	return status, nil
}

func (p *Pedal) values() remote.Values {
	s := p.stage
	v := remote.Values{Values: map[string]any{}, Bound: map[string][]string{}, Preset: s.Preset.Name, Modified: s.Modified()}
	for _, param := range params.Table {
		if v.Values[param.Name] = param.Get(&s.Settings); param.Matters(&s.Settings) {
			v.Matter = append(v.Matter, param.Name)
		}
	}
	for _, b := range s.Controls.Bindings {
		v.Bound[b.Name] = append(v.Bound[b.Name], fmt.Sprintf("CC%d", b.CC))
	}
	return v
}
