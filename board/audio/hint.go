package audio

import (
	"fmt"
	"slices"
	"sync/atomic"
)

// Peaks above these count as playing. The chosen input gets the benefit of the doubt.
const (
	chosenFloor = 0.003 // -50 dBFS
	otherFloor  = 0.02  // -34 dBFS
)

// inputMeter notices a guitar that is plugged into the wrong input.
type inputMeter struct {
	chosen []int // counted from 1
	voice  int
	second uint32          // frames
	live   []atomic.Uint32 // for each input, frames with sound in them, up to a second
}

func newInputMeter(c Config, inputs, rate int) *inputMeter {
	return &inputMeter{chosen: c.Inputs, voice: c.VoiceInput, second: uint32(rate), live: make([]atomic.Uint32, inputs)}
}

// settled is true once a chosen input has had more sound than a plug going in.
// From then on its silence is a rest.
func (m *inputMeter) settled() bool {
	for _, input := range m.chosen {
		if m.live[input-1].Load() > m.second/4 {
			return true
		}
	}
	return false
}

// hear is for the audio thread.
func (m *inputMeter) hear(in [][]float32) {
	if m.settled() {
		return
	}
	for c, plane := range in {
		if c+1 == m.voice || m.live[c].Load() >= m.second {
			continue
		}
		floor := float32(otherFloor)
		if slices.Contains(m.chosen, c+1) {
			floor = chosenFloor
		}
		for _, x := range plane {
			if x > floor || x < -floor {
				m.live[c].Add(uint32(len(plane)))
				break
			}
		}
	}
}

func (m *inputMeter) hint() string {
	if m.settled() {
		return ""
	}
	for c := range m.live {
		if m.live[c].Load() >= m.second {
			return fmt.Sprintf("input %d is silent but input %d has sound; if that is the guitar: treadle config set audio.input=%[2]d", m.chosen[0], c+1)
		}
	}
	return ""
}
