// Package params declares every parameter once. Flags, presets, MIDI, pots, the
// editor and the parameter reference all derive from its table.
package params

import (
	"slices"

	"treadle/dsp"
	"treadle/dsp/voice"
)

// The two things that the treadle can be.
const (
	Wah    = "wah"
	Volume = "volume"
)

// Settings holds a value for every parameter.
type Settings struct {
	Mode     string
	Position float64
	Bypass   bool
	Preset
}

// Preset is the parameters that a preset holds. The others belong to the performance.
type Preset struct {
	dsp.Sound
	AutoEngage string
	AutoOffMS  float64
	Voice      struct {
		Descriptor          string
		GateDB, SmoothingMS float64
	}
}

type all = Settings

var (
	sweepSources = []string{"pedal", "envelope", "lfo", "voice"}
	noteValues   = []string{
		"off", "1/1d", "1/1", "1/2d", "1/1t", "1/2", "1/4d", "1/2t", "1/4",
		"1/8d", "1/4t", "1/8", "1/16d", "1/8t", "1/16", "1/16t",
	}
)

// Table is every parameter, in the order in which they are shown.
var Table = []*Param{
	choice("mode", func(s *all) *string { return &s.Mode }, Wah, []string{Volume, Wah}, "What the treadle does; the toe switch sets it"),
	number("position", func(s *all) *float64 { return &s.Position }, 0, 1, 0.5, "", "The treadle: 0 at the heel, 1 at the toe"),
	toggle("bypass", func(s *all) *bool { return &s.Bypass }, false, "Pass the guitar untouched"),

	number("input.gain_db", func(s *all) *float64 { return &s.Input.GainDB }, -24, 24, 0, "dB", "Gain before everything else"),
	number("pedal.smoothing_ms", func(s *all) *float64 { return &s.Pedal.SmoothingMS }, 1, 100, 10, "ms", "Time constant of the treadle's glide").log(),
	number("volume.exponent", func(s *all) *float64 { return &s.Volume.Exponent }, 1, 4, 2, "", "Taper of the volume pedal; 2 feels like a logarithmic pot"),
	number("volume.floor", func(s *all) *float64 { return &s.Volume.Floor }, 0, 1, 0, "", "Gain at the heel"),

	toggle("wah.enabled", func(s *all) *bool { return &s.Wah.Enabled }, true, "Whether there is a wah"),
	choice("wah.model", func(s *all) *string { return &s.Wah.Model }, "universal",
		[]string{"universal", "classic", "lowpass", "bandpass", "narrow", "chamberlin", "fir"}, "The filter").when(wahOn),
	choice("wah.source", func(s *all) *string { return &s.Wah.Source }, "pedal", sweepSources, "What moves the filter").when(wahOn),
	choice("wah.scale", func(s *all) *string { return &s.Wah.Scale }, "log", []string{"log", "linear"}, "Equal travel gives equal intervals (log) or equal hertz").when(wahOn),
	number("wah.curve", func(s *all) *float64 { return &s.Wah.Curve }, 1, 4, 1, "", "Above 1, more of the travel is spent low down").when(wahOn),
	number("wah.min_hz", func(s *all) *float64 { return &s.Wah.MinHz }, 40, 2000, 400, "Hz", "Frequency at the heel").log().when(wahOn),
	number("wah.max_hz", func(s *all) *float64 { return &s.Wah.MaxHz }, 200, 5000, 2500, "Hz", "Frequency at the toe").log().when(wahOn),
	number("wah.q", func(s *all) *float64 { return &s.Wah.Q }, 0.5, 20, 4, "", "Sharpness of the peak; for universal, at 1 kHz").log().
		when(model("universal", "classic", "lowpass", "bandpass", "chamberlin")),
	number("wah.bass_db", func(s *all) *float64 { return &s.Wah.BassDB }, -60, 30, -60, "dB", "Gain below the peak; -60 is off").when(model("universal")),
	number("wah.mid_db", func(s *all) *float64 { return &s.Wah.MidDB }, -60, 30, 20, "dB", "Gain of the peak; -60 is off").when(model("universal")),
	number("wah.treble_db", func(s *all) *float64 { return &s.Wah.TrebleDB }, -60, 30, -60, "dB", "Gain above the peak; -60 is off").when(model("universal")),
	number("wah.q_exp", func(s *all) *float64 { return &s.Wah.QExp }, -2, 2, -1.1, "", "Power of the frequency that Q follows").when(model("universal")),
	number("wah.bass_exp", func(s *all) *float64 { return &s.Wah.BassExp }, -2, 2, 0, "", "Power of the frequency that the bass gain follows").when(model("universal")),
	number("wah.mid_exp", func(s *all) *float64 { return &s.Wah.MidExp }, -2, 2, -0.1, "", "Power of the frequency that the mid gain follows").when(model("universal")),
	number("wah.treble_exp", func(s *all) *float64 { return &s.Wah.TrebleExp }, -2, 2, 0, "", "Power of the frequency that the treble gain follows").when(model("universal")),
	number("wah.bandwidth_hz", func(s *all) *float64 { return &s.Wah.BandwidthHz }, 50, 1000, 250, "Hz", "Width of the narrow model's peak").log().when(model("narrow")),
	number("wah.level_db", func(s *all) *float64 { return &s.Wah.LevelDB }, -30, 30, 0, "dB", "Level of the filtered signal").when(wahOn),
	number("wah.mix", func(s *all) *float64 { return &s.Wah.Mix }, 0, 1, 1, "", "0 is dry, 1 is all filter").when(wahOn),
	choice("wah.auto_engage", func(s *all) *string { return &s.AutoEngage }, "off", []string{"off", "heel", "toe"},
		"The end at which a resting treadle takes the wah out").when(movedBy("pedal")),
	number("wah.auto_off_ms", func(s *all) *float64 { return &s.AutoOffMS }, 100, 5000, 500, "ms", "How long the treadle rests before the wah goes out").log().
		when(movedBy("pedal"), func(s *all) bool { return s.AutoEngage != "off" }),

	choice("envelope.detector", func(s *all) *string { return &s.Envelope.Detector }, "peak", []string{"peak", "butterworth"},
		"peak snaps; butterworth swells").when(movedBy("envelope")),
	number("envelope.attack_ms", func(s *all) *float64 { return &s.Envelope.AttackMS }, 1, 50, 1, "ms", "Rise time of the peak detector").log().when(detector("peak")),
	number("envelope.release_ms", func(s *all) *float64 { return &s.Envelope.ReleaseMS }, 10, 500, 50, "ms", "Fall time of the peak detector").log().when(detector("peak")),
	number("envelope.bandwidth_hz", func(s *all) *float64 { return &s.Envelope.BandwidthHz }, 5, 50, 20, "Hz", "Speed of the Butterworth detector").log().when(detector("butterworth")),
	number("envelope.sensitivity", func(s *all) *float64 { return &s.Envelope.Sensitivity }, 0, 30, 1, "", "Sweep for a full-scale envelope").when(movedBy("envelope")),
	choice("envelope.direction", func(s *all) *string { return &s.Envelope.Direction }, "up", []string{"up", "down"},
		"Which way a harder note moves the filter").when(movedBy("envelope")),
	number("envelope.base", func(s *all) *float64 { return &s.Envelope.Base }, 0, 1, 0.2, "", "Sweep in silence").when(movedBy("envelope")),

	choice("lfo.shape", func(s *all) *string { return &s.LFO.Shape }, "sine", []string{"sine", "triangle"}, "The wave").when(movedBy("lfo")),
	number("lfo.rate_hz", func(s *all) *float64 { return &s.LFO.RateHz }, 0.05, 20, 1, "Hz", "Cycles a second, unless synced").log().
		when(movedBy("lfo"), func(s *all) bool { return s.LFO.Sync == "off" }),
	number("lfo.depth", func(s *all) *float64 { return &s.LFO.Depth }, 0, 1, 0.5, "", "Share of the sweep that is covered").when(movedBy("lfo")),
	number("lfo.center", func(s *all) *float64 { return &s.LFO.Center }, 0, 1, 0.5, "", "Middle of the travel").when(movedBy("lfo")),
	choice("lfo.sync", func(s *all) *string { return &s.LFO.Sync }, "off", noteValues,
		"One cycle as a note at the tapped or MIDI tempo; d is dotted, t a triplet").when(movedBy("lfo")),

	choice("voice.descriptor", func(s *all) *string { return &s.Voice.Descriptor }, "balance", voice.Descriptors(), "How the vowel is measured").when(movedBy("voice")),
	number("voice.gate_db", func(s *all) *float64 { return &s.Voice.GateDB }, -80, -10, -55, "dB", "A voice below this level closes the wah").when(movedBy("voice")),
	number("voice.smoothing_ms", func(s *all) *float64 { return &s.Voice.SmoothingMS }, 1, 100, voice.DefaultSmoothingMS, "ms",
		"Time constant of the voice's glide").log().when(movedBy("voice")),

	choice("mod.effect", func(s *all) *string { return &s.Mod.Effect }, "off", []string{"off", "phaser", "flanger", "tremolo"}, "The effect after the wah"),
	choice("mod.source", func(s *all) *string { return &s.Mod.Source }, "lfo", sweepSources, "What moves the effect").when(modOn),
	number("mod.depth", func(s *all) *float64 { return &s.Mod.Depth }, 0, 1, 1, "", "How far the source moves the effect").when(modOn),
	number("mod.feedback", func(s *all) *float64 { return &s.Mod.Feedback }, -0.9, 0.9, 0.3, "", "Resonance of the phaser or flanger").
		when(modOn, func(s *all) bool { return s.Mod.Effect != "tremolo" }),
	number("mod.mix", func(s *all) *float64 { return &s.Mod.Mix }, 0, 1, 0.5, "", "0 is dry; notches are deepest at 0.5, a tremolo at 1").when(modOn),

	number("output.level_db", func(s *all) *float64 { return &s.Output.LevelDB }, -60, 12, 0, "dB", "Gain before the limiter"),
	toggle("output.limiter", func(s *all) *bool { return &s.Output.Limiter }, true, "Keep peaks under full scale"),
}

// Uses reports whether a source moves the wah or the mod block.
func (p *Preset) Uses(source string) bool {
	return p.Wah.Enabled && p.Wah.Source == source || p.Mod.Effect != "off" && p.Mod.Source == source
}

// Sync is the LFO's note value, or "off".
func (p *Preset) Sync() string { return p.LFO.Sync }

type condition func(*Settings) bool

func wahOn(s *all) bool { return s.Wah.Enabled }
func modOn(s *all) bool { return s.Mod.Effect != "off" }

func model(names ...string) condition {
	return func(s *all) bool { return wahOn(s) && slices.Contains(names, s.Wah.Model) }
}

func movedBy(source string) condition {
	return func(s *all) bool { return s.Uses(source) }
}

func detector(name string) condition {
	return func(s *all) bool { return s.Uses("envelope") && s.Envelope.Detector == name }
}
