package looper_test

import (
	"slices"
	"strings"
	"testing"

	"treadle/dsp/internal/trial"
)

const lap = 10007

// stomps is an action at the start of each lap, or "-" for none.
func stomps(actions string) (moves []trial.Move) {
	for n, action := range strings.Fields(actions) {
		if action != "-" {
			moves = append(moves, trial.Move{At: n * lap, Stomp: "looper." + action})
		}
	}
	return moves
}

// Each lap has a phrase of its own, called a, b, c and so on.
func TestWhatIsHeardInTheLastLap(t *testing.T) {
	var phrases [][]float32
	for n := range uint64(9) {
		phrases = append(phrases, trial.Plucks(n, lap))
	}
	for actions, c := range map[string]struct{ loop, state string }{
		"- -":                                   {"", ""},
		"record":                                {"", "recording"},
		"record record -":                       {"a", "playing"},
		"record record record":                  {"a", "overdubbing"},
		"record record record - record":         {"acd", "playing"},
		"record record record record undo":      {"a", "playing"},
		"record record record undo":             {"a", "playing"},
		"record record undo":                    {"a", "playing"},
		"record overdub play overdub play undo": {"ab", "playing"},
		"record overdub undo undo overdub play": {"ae", "playing"},
		"record record stop":                    {"", "stopped"},
		"record stop stop":                      {"a", "playing"},
		"record overdub halt undo halt record":  {"a", "playing"},
		"record record clear":                   {"", ""},
		"record clear stop undo play":           {"", ""},
		"record record clear record record":     {"d", "playing"},
	} {
		laps := len(strings.Fields(actions))
		take := trial.Take{Moves: stomps(actions), Channels: 2}
		y, want := take.Play(slices.Concat(phrases[:laps]...)), slices.Clone(phrases[laps-1])
		for _, phrase := range c.loop {
			for n, x := range phrases[phrase-'a'] {
				want[n] += x
			}
		}
		now := take.Look()
		if residual := trial.Residual(y[1][(laps-1)*lap+500:], want[500:]); residual > -120 || now.Light("looper").State != c.state {
			t.Errorf("%s: it is %q, and %.0f dB from %q", actions, now.Light("looper").State, residual, c.loop)
		}
	}
}

func TestNoSeamOrStompClicksAndTheLoopOutlivesAPreset(t *testing.T) {
	x := trial.Tone(217, 0.1, 12*lap)
	moves := stomps("- record record - record record undo - stop stop -")
	for i := range moves {
		moves[i].At += 777 * i * (i - 1) // all but the first two are anywhere in the loop
	}
	slices.SortFunc(moves, func(a, b trial.Move) int { return a.At - b.At })
	take := trial.Take{Moves: append(moves, trial.Move{At: 12*lap - 2000, Preset: true})}
	y := take.Play(x)[0]
	if now := take.Look(); trial.Click(y) > -70 || now.Light("looper").State != "playing" {
		t.Errorf("a click of %.0f dB; it is %+v", trial.Click(y), now.Light("looper"))
	}
}

func saved(take *trial.Take) (loop [][]float32, err error) {
	err = take.Chain.Loop()(func(piece [][]float32, _, _ int) error {
		if loop == nil {
			loop = make([][]float32, len(piece))
		}
		for c := range piece {
			loop[c] = append(loop[c], piece[c]...)
		}
		return nil
	})
	return loop, err
}

func TestTheSavedLoopIsWhatPlays(t *testing.T) {
	left, right := trial.Plucks(1, 3*lap), trial.Plucks(2, 3*lap)
	clear(left[2*lap:])
	clear(right[2*lap:])
	take := trial.Take{Moves: stomps("record record")}
	y := take.Play(left, right)
	if loop, err := saved(&take); err != nil || len(loop) != 2 || !slices.Equal(loop[0], y[0][2*lap:]) || !slices.Equal(loop[1], y[1][2*lap:]) {
		t.Errorf("%d channels are saved, or they differ: %v", len(loop), err)
	}
	for actions, cause := range map[string]string{"-": "empty", "record": "recording", "record overdub": "recording", "record record clear": "empty"} {
		take := trial.Take{Moves: stomps(actions)}
		take.Play(left)
		if _, err := saved(&take); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", actions, err)
		}
	}
}

func TestAfterTwoMinutesTheLoopClosesItself(t *testing.T) {
	x := append(trial.Plucks(1, 8000), make([]float32, 125*8000)...)
	take := trial.Take{Moves: stomps("record"), Rate: 8000, Buffer: 256}
	y := take.Play(x)[0]
	loop, err := saved(&take)
	if err != nil || len(loop[0]) < 120*8000 || !slices.Equal(y[len(loop[0])+100:][:7000], x[100:7100]) {
		t.Errorf("it does not come round: %v", err)
	}
}
