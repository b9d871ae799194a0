// Package trial plays a board and measures what comes out, for the tests of dsp and its blocks.
package trial

import (
	"slices"
	"strconv"
	"strings"

	"treadle/dsp/pedalboard"
)

// Take is a performance on a board with no wah and no limiter.
type Take struct {
	Set      string         // NAME=VALUE, between commas
	Files    map[string]any // what has been read for the parameters that name files
	Foot     pedalboard.Foot
	Moves    []Move // in order
	Rate     int    // 48000 if 0
	Buffer   int    // 64 if 0
	Channels int    // of the output; the input's if 0

	// Chain and Patch are left as the take ended.
	Chain *pedalboard.Chain
	Patch pedalboard.Patch
}

// Move is something done at a frame.
type Move struct {
	At     int
	Set    string
	Preset bool // Set starts from the defaults, as a new preset does
	Foot   *pedalboard.Foot
	Stomp  string
}

// Settings is the defaults with no wah and no limiter, and then NAME=VALUE between commas.
func Settings(set string) *pedalboard.Settings {
	return Changed(pedalboard.Defaults(), "wah.enabled=false, output.limiter=false,"+set)
}

// Changed is s with NAME=VALUE between commas. It panics at a mistake.
func Changed(s pedalboard.Settings, set string) *pedalboard.Settings {
	for assignment := range strings.SplitSeq(set, ",") {
		name, text, given := strings.Cut(strings.TrimSpace(assignment), "=")
		if !given {
			continue
		}
		p, value, err := Param(name), any(text), error(nil)
		switch p.Default.(type) {
		case float64:
			value, err = strconv.ParseFloat(text, 64)
		case bool:
			value, err = strconv.ParseBool(text)
		}
		if err != nil || p.Choices != nil && !slices.Contains(p.Choices, text) {
			panic("trial: " + name + " cannot be " + text)
		}
		p.Set(&s, value)
	}
	return &s
}

// Param finds a parameter, or panics.
func Param(name string) *pedalboard.Param {
	for _, p := range pedalboard.Params() {
		if p.Name == name {
			return p
		}
	}
	panic("trial: there is no " + name)
}

// Play returns each channel of the output.
func (t *Take) Play(in ...[]float32) [][]float32 {
	if t.Rate == 0 {
		t.Rate = 48000
	}
	if t.Buffer == 0 {
		t.Buffer = 64
	}
	out := make([][]float32, max(t.Channels, len(in)))
	for c := range out {
		out[c] = make([]float32, len(in[0]))
	}
	t.Chain = pedalboard.NewChain(t.Rate, len(out))
	foot := t.Foot
	if foot.Tempo == 0 {
		foot.Tempo = 120
	}
	settings := t.load(Settings(t.Set), true)
	t.Chain.Play(&foot)
	ins, outs, moves := slices.Clone(in), slices.Clone(out), t.Moves
	for at := 0; at < len(in[0]); {
		for ; len(moves) > 0 && moves[0].At <= at; moves = moves[1:] {
			settings = t.do(moves[0], settings)
		}
		end := min(at+t.Buffer, len(in[0]))
		if len(moves) > 0 {
			end = min(end, moves[0].At)
		}
		for c := range out {
			if outs[c] = out[c][at:end]; c < len(in) {
				ins[c] = in[c][at:end]
			}
		}
		t.Chain.Tend()
		t.Chain.Process(ins, outs, nil)
		at = end
	}
	return out
}

func (t *Take) do(m Move, settings *pedalboard.Settings) *pedalboard.Settings {
	if m.Preset {
		settings = t.load(Settings(m.Set), true)
	} else if m.Set != "" {
		settings = t.load(Changed(*settings, m.Set), false)
	}
	if m.Foot != nil {
		t.Chain.Play(m.Foot)
	}
	if m.Stomp != "" && !t.Chain.Stomp(m.Stomp) {
		panic("trial: there is no action " + m.Stomp)
	}
	return settings
}

func (t *Take) load(s *pedalboard.Settings, clean bool) *pedalboard.Settings {
	for name, contents := range t.Files {
		Param(name).Attach(s, contents)
	}
	t.Chain.Design(&t.Patch, s)
	t.Chain.Load(&t.Patch, clean)
	return s
}

// Look is the chain as the take ended.
func (t *Take) Look() (s pedalboard.Snapshot) {
	t.Chain.Snapshot(&s)
	return s
}
