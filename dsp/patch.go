package dsp

import (
	"slices"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/blocks/wah"
	"treadle/dsp/pedalboard"
)

// The choices that a Sound has, each of which a Chain is ready for.
var (
	models  = []string{"universal", "classic", "lowpass", "bandpass", "narrow", "chamberlin", "fir"}
	effects = []string{"phaser", "flanger", "tremolo"}
)

// Patch is a Sound worked out for one sample rate, so that the audio thread
// looks no name up. It can be copied.
type Patch struct {
	settings *pedalboard.Settings
	delay    int
}

// Design sets p to play s at rate Hz. It is slow: never call it on the audio thread.
func (p *Patch) Design(s Sound, rate int) {
	w, e, l, m := s.Wah, s.Envelope, s.LFO, s.Mod
	w.Enabled = w.Enabled && slices.Contains(block.SourceNames, w.Source)
	if !slices.Contains(models, w.Model) {
		w.Model = "fir"
	}
	p.settings = settingsOf(map[string]any{
		"input.gain_db": s.Input.GainDB, "pedal.smoothing_ms": s.Pedal.SmoothingMS,
		"volume.exponent": s.Volume.Exponent, "volume.floor": s.Volume.Floor,
		"wah.enabled": w.Enabled, "wah.model": w.Model, "wah.source": w.Source, "wah.scale": w.Scale,
		"wah.curve": w.Curve, "wah.min_hz": w.MinHz, "wah.max_hz": w.MaxHz, "wah.q": w.Q,
		"wah.bass_db": w.BassDB, "wah.mid_db": w.MidDB, "wah.treble_db": w.TrebleDB,
		"wah.q_exp": w.QExp, "wah.bass_exp": w.BassExp, "wah.mid_exp": w.MidExp, "wah.treble_exp": w.TrebleExp,
		"wah.bandwidth_hz": w.BandwidthHz, "wah.level_db": w.LevelDB, "wah.mix": w.Mix,
		"envelope.detector": e.Detector, "envelope.direction": e.Direction, "envelope.attack_ms": e.AttackMS,
		"envelope.release_ms": e.ReleaseMS, "envelope.bandwidth_hz": e.BandwidthHz,
		"envelope.sensitivity": e.Sensitivity, "envelope.base": e.Base,
		"lfo.shape": l.Shape, "lfo.sync": l.Sync, "lfo.rate_hz": l.RateHz, "lfo.depth": l.Depth, "lfo.center": l.Center,
		"mod.enabled": slices.Contains(block.SourceNames, m.Source), "mod.effect": m.Effect, "mod.source": m.Source,
		"mod.depth": m.Depth, "mod.feedback": m.Feedback, "mod.mix": m.Mix,
		"output.level_db": s.Output.LevelDB, "output.limiter": s.Output.Limiter,
	})
	if p.delay = 0; w.Enabled && w.Model == "fir" {
		p.delay = wah.FIRDelay(float64(rate))
	}
}

func settingsOf(values map[string]any) *pedalboard.Settings {
	settings := pedalboard.Defaults()
	for _, p := range pedalboard.Params() {
		if value, given := values[p.Name]; given {
			p.Set(&settings, value)
		}
	}
	return &settings
}

// Delay is the frames by which the patch delays the guitar: 0 for all but the FIR model.
func (p *Patch) Delay() int { return p.delay }
