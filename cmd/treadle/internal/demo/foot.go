package demo

import (
	"context"
	"math"
	"time"

	"treadle/firmware/remote"
)

// scene is a part of the performance.
type scene struct {
	seconds float64
	says    string
	stomp   string                  // the footswitch that starts it
	treadle func(t float64) float64 // the position, t seconds in
}

// The riff has a beat every 0.6 s, and the foot keeps time with it.
var scenes = []scene{
	{4.5, "Rocking the wah with CC11", "", func(t float64) float64 { return 0.5 - 0.5*math.Cos(2*math.Pi*t/0.6) }},
	{3.6, "Toe switch: now the treadle swells the volume", "toe", func(t float64) float64 { return 0.5 + 0.5*math.Cos(2*math.Pi*t/1.8) }},
	{1.9, "Bypass: the dry guitar", "bypass", func(float64) float64 { return 1 }},
}

// perform works the virtual board as a player would: MIDI bytes down its wire,
// and switches that bounce. It calls show as each scene starts.
func perform(ctx context.Context, pedal remote.Client, show func(string)) error {
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for _, s := range scenes {
		show(s.says)
		switchDown := false
		for start := time.Now(); time.Since(start).Seconds() < s.seconds; <-ticker.C {
			t := time.Since(start).Seconds()
			requests := []remote.Request{{Op: "board.midi", Data: []byte{0xB0, 11, byte(math.Round(127 * s.treadle(t)))}}}
			if down := s.stomp != "" && t < 0.15; down != switchDown {
				stomp := remote.Request{Op: "board.work", Kind: "footswitch", Name: s.stomp}
				if switchDown = down; down {
					stomp.Value = 1
				}
				requests = append(requests, stomp)
			}
			for _, r := range requests {
				if err := pedal.Call(ctx, r, nil); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
