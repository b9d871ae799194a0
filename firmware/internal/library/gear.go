package library

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/words"
	"treadle/firmware/remote"
)

// Gear is a file that has been read and checked.
type Gear struct {
	About []remote.Fact
	Notes []string
	Ways  []Way // full, and then lite if it has a smaller model
}

// Way is one way to play a file.
type Way struct {
	Size, Kind string
	// Cost measures the nanoseconds that a frame of one channel takes.
	Cost  func(rate float64, buffer int) float64
	Ready func(rate float64) pedalboard.Ready
}

func (g *Gear) tell(label, text string) {
	if text != "" {
		g.About = append(g.About, remote.Fact{Label: label, Text: text})
	}
}

func (g *Gear) tellLevel(label string, level *float64, unit string) {
	if level != nil {
		g.tell(label, fmt.Sprintf("%.1f %s", *level, unit))
	}
}

func decodeCapture(_ Library, name string, data []byte) (*Gear, error) {
	c, err := pedalboard.ReadCapture(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	info, g := c.Info(), new(Gear)
	g.tell("title", info.Name)
	g.tell("author", info.Author)
	g.tell("gear", strings.TrimSpace(info.Make+" "+info.Model))
	g.tell("type", info.Gear)
	g.tell("tone", info.Tone)
	g.tell("date", info.Date)
	g.tell("model", fmt.Sprintf("%s, %d weights, %d Hz, file version %s", info.Full.Kind, info.Full.Weights, info.Full.Rate, info.Version))
	g.tellLevel("loudness", info.Full.LoudnessDB, "dB")
	g.tellLevel("input", info.InputDBu, "dBu")
	g.tellLevel("output", info.OutputDBu, "dBu")
	if info.HasCab {
		g.Notes = append(g.Notes, "it includes a cabinet, so leave the cab block off")
	}
	way := func(size, kind string, lite bool) Way {
		return Way{
			Size: size, Kind: kind,
			Cost:  func(rate float64, buffer int) float64 { return c.Cost(rate, buffer, lite) },
			Ready: func(rate float64) pedalboard.Ready { return c.Ready(rate, lite) },
		}
	}
	if g.Ways = []Way{way("full", info.Full.Kind, false)}; info.Lite != nil {
		g.Ways = append(g.Ways, way("lite", info.Lite.Kind, true))
	}
	return g, nil
}

func decodeImpulse(l Library, name string, data []byte) (*Gear, error) {
	if l.ReadWAV == nil {
		return nil, fmt.Errorf("%s: this program was given no WAV reader", name)
	}
	// A little more than is played shows whether there was more.
	rate, channels, warning, err := l.ReadWAV(bytes.NewReader(data), name, pedalboard.MaxImpulseSeconds+0.01)
	if err != nil {
		return nil, err
	}
	impulse, err := pedalboard.NewImpulse(rate, channels...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	g := &Gear{Notes: slices.Clone(impulse.Notes()), Ways: []Way{{Size: "full", Kind: "convolution", Cost: impulse.Cost, Ready: impulse.Ready}}}
	if warning != "" {
		g.Notes = append(g.Notes, warning)
	}
	g.tell("length", fmt.Sprintf("%.0f ms", 1000*impulse.Seconds()))
	g.tell("sound", fmt.Sprintf("%d Hz, %s", rate, words.Count(len(channels), "channel")))
	return g, nil
}
