//go:build cgo && linux

package main

import (
	"strings"
	"testing"
)

func TestTheHintMovesTheGuitarAndAWrongInputIsTakenBack(t *testing.T) {
	j := newJackRig(newRig(t))
	guitar := jackDrone(jackRate)
	j.play(make([]float32, len(guitar)), guitar)
	j.run("config", "set", "audio.device=card")
	j.start("--set", "bypass=true")
	hinted := j.await("the hint", warned("input 2 has sound"))
	for _, warning := range hinted.Warnings {
		if _, mend, found := strings.Cut(warning, "guitar: treadle "); found {
			j.run(strings.Fields(mend)...)
		}
	}
	j.hearFlat(1)
	j.refuses(1, "audio.input=3 was taken back: card has no input 3, only 2", "config", "set", "audio.input=3")
	j.hearFlat(1)
	if s := j.setting("audio.input"); s.Value != "2" || s.Source != "stored" || hinted.Audio.Periods != 0 {
		t.Errorf("%+v, with %+v", s, hinted.Audio)
	}
}
