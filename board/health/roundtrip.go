package health

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"treadle/board/audio"
)

// RoundTrip is the delay from the pedal's output, through a cable, to its
// input. It equals the delay from guitar to amp, converters included.
type RoundTrip struct {
	Device  string `json:"device"`
	Rate    int    `json:"rate"`
	Buffer  int    `json:"buffer"`
	Periods int    `json:"periods"` // 0 on JACK
	// Frames is the median over the bursts that were Heard; MS is the same in time.
	Frames int     `json:"frames"`
	MS     float64 `json:"ms"`
	Heard  int     `json:"heard"`
	// Spread is the longest trip less the shortest, in frames.
	Spread int `json:"spread"`
	// ReportedMS is what the driver owns up to.
	ReportedMS float64 `json:"reported_ms"`
	GainDB     float64 `json:"gain_db"`
	Inverted   bool    `json:"inverted"`
	Xruns      uint64  `json:"xruns"`
}

// MeasureRoundTrip plays about three seconds of noise bursts at -20 dBFS on
// the card's outputs and listens for them on its first chosen input.
func MeasureRoundTrip(ctx context.Context, c audio.Config) (RoundTrip, error) {
	c.Virtual, c.Play, c.VoiceInput = false, "", 0
	c.Channels, c.AnyInput = 1, false
	c.Inputs = append(slices.Clone(c.Inputs), 1)[:1]
	var latest atomic.Pointer[probe] // a stream that restarts begins again
	card, err := audio.Open(c, func(s audio.Stream) audio.Callback {
		latest.Store(newProbe(s.Rate))
		return latest.Load().process
	})
	if err != nil {
		return RoundTrip{}, err
	}
	ctx, stop := context.WithCancel(ctx)
	ended := make(chan error, 1)
	go func() { ended <- card.Run(ctx) }()
	status, err := await(ctx, card, &latest)
	stop()
	if hung := <-ended; hung != nil {
		return RoundTrip{}, hung
	}
	if err != nil {
		return RoundTrip{}, err
	}
	return summarise(latest.Load().echoes(), status, c.Inputs[0])
}

// await returns when a probe has been played through. Unlike the pedal, it
// does not wait long for a card.
func await(ctx context.Context, card *audio.Card, latest *atomic.Pointer[probe]) (audio.Status, error) {
	for ; ; time.Sleep(20 * time.Millisecond) {
		if err := card.Await(ctx); err != nil {
			return audio.Status{}, err
		}
		if status := card.Status(); status.Playing && latest.Load().done() {
			return status, nil
		}
	}
}

func summarise(echoes []echo, s audio.Status, input int) (RoundTrip, error) {
	if len(echoes) == 0 {
		return RoundTrip{}, fmt.Errorf("heard nothing of the test sound on input %d of %s; join an output to that input with a patch cable, and turn both up", input, s.Device)
	}
	if len(echoes) <= bursts/2 {
		return RoundTrip{}, fmt.Errorf("heard only %d of %d test sounds, with %d xruns; check the cable and the levels, or try a larger --buffer", len(echoes), bursts, s.Xruns)
	}
	slices.SortFunc(echoes, func(a, b echo) int { return a.frames - b.frames })
	median := echoes[len(echoes)/2]
	return RoundTrip{
		Device: s.Device, Rate: s.Rate, Buffer: s.Buffer, Periods: s.Periods, ReportedMS: s.LatencyMS, Xruns: s.Xruns,
		Frames: median.frames, MS: 1000 * float64(median.frames) / float64(s.Rate),
		Heard: len(echoes), Spread: echoes[len(echoes)-1].frames - echoes[0].frames,
		GainDB: 20 * math.Log10(math.Abs(median.gain)), Inverted: median.gain < 0,
	}, nil
}
