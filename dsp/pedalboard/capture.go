package pedalboard

import (
	"treadle/dsp/internal/blocks/amp"
	"treadle/dsp/internal/nam"
)

// MaxCaptureBytes is the largest file that ReadCapture takes.
const MaxCaptureBytes = nam.MaxBytes

// A Capture is a Neural Amp Modeler file, checked and prewarmed. It never
// changes. Its methods are for any goroutine but the audio thread.
type Capture struct{ file *nam.Capture }

// ReadCapture reads a .nam file, and keeps nothing of data. An error names the
// cause and the mend, and the caller adds the file's name.
func ReadCapture(data []byte) (*Capture, error) {
	file, err := nam.Read(data)
	if err != nil {
		return nil, err
	}
	return &Capture{file}, nil
}

// CaptureInfo describes a capture. Its text is the author's, cut to one
// printable line, and any of it may be empty.
type CaptureInfo struct {
	Name    string `json:"name,omitempty"`
	Author  string `json:"author,omitempty"`
	Make    string `json:"make,omitempty"`
	Model   string `json:"model,omitempty"`
	Gear    string `json:"gear,omitempty"` // such as amp, pedal or amp_cab
	Tone    string `json:"tone,omitempty"`
	Date    string `json:"date,omitempty"`
	Version string `json:"version"` // of the file's format
	// The analogue levels of a full-scale sine when it was captured.
	InputDBu  *float64 `json:"input_dbu,omitempty"`
	OutputDBu *float64 `json:"output_dbu,omitempty"`
	// HasCab is true if it says that a cabinet is part of it.
	HasCab bool       `json:"has_cab"`
	Full   ModelInfo  `json:"full"`
	Lite   *ModelInfo `json:"lite,omitempty"` // nil if it holds one model
}

// ModelInfo describes one of a capture's networks.
type ModelInfo struct {
	Kind         string   `json:"kind"` // such as "A2 Full", "A1 standard" or "LSTM 2x16"
	Rate         int      `json:"rate"`
	Weights      int      `json:"weights"`
	MultiplyAdds int      `json:"multiply_adds"`   // in a frame
	Field        int      `json:"field,omitempty"` // a WaveNet's receptive field, in frames
	LoudnessDB   *float64 `json:"loudness_db,omitempty"`
}

// Info describes the capture.
func (c *Capture) Info() CaptureInfo {
	describe := func(m *nam.Model) ModelInfo {
		return ModelInfo{m.Kind, m.Rate, m.Weights, m.MultiplyAdds, m.Field, m.Loudness}
	}
	f := c.file
	info := CaptureInfo{
		Name: f.Name, Author: f.Author, Make: f.Make, Model: f.Model, Gear: f.Gear, Tone: f.Tone, Date: f.Date,
		Version: f.Version, InputDBu: f.InputDBu, OutputDBu: f.OutputDBu,
		HasCab: f.Gear == "amp_cab" || f.Gear == "amp_pedal_cab", Full: describe(f.Full),
	}
	if f.Lite != f.Full {
		info.Lite = new(describe(f.Lite))
	}
	return info
}

// Ready is a capture or an impulse response, prepared for one rate.
type Ready struct {
	// Data is what amp.model or cab.ir holds. A block crossfades to a new one.
	Data any
	// Bytes is the memory that it takes, and ChannelBytes what each channel that plays it adds.
	Bytes, ChannelBytes int
}

// Ready prepares it for a stream. With liteOnly the lite model plays whatever
// amp.size says; without, auto is full.
func (c *Capture) Ready(rate float64, liteOnly bool) Ready {
	loaded := c.load(rate, liteOnly)
	shared, each := loaded.Bytes()
	return Ready{loaded, shared, each}
}

// Cost plays the full or the lite model for some milliseconds, in buffers of
// so many frames, and returns the nanoseconds that a frame of one channel takes.
func (c *Capture) Cost(rate float64, buffer int, lite bool) float64 {
	return fileCost(c.load(rate, lite).Player(), buffer)
}

func (c *Capture) load(rate float64, liteOnly bool) *amp.Loaded {
	if liteOnly {
		return amp.Load(c.file.Lite, c.file.Lite, rate)
	}
	return amp.Load(c.file.Full, c.file.Lite, rate)
}
