// Package dsp plays the wah, the mod block and the volume pedal:
//
//	input gain -> wah -> mod -> volume -> output level -> limiter
//
// A [Sound] is designed into a [Patch] away from the audio thread, and a [Chain]
// plays patches under a [Foot]. A Chain does arithmetic only: once made, it
// never allocates, locks or blocks.
//
// It is a thin layer on [treadle/dsp/pedalboard], which has every block.
package dsp

// Sound is what a preset says about those blocks. Its fields have
// the names, units, ranges and choices of the parameters in docs/parameters.md.
type Sound struct {
	Input    struct{ GainDB float64 }
	Pedal    struct{ SmoothingMS float64 }
	Volume   struct{ Exponent, Floor float64 }
	Wah      wahSettings
	Envelope envelopeSettings
	LFO      lfoSettings
	Mod      modSettings
	Output   struct {
		LevelDB float64
		Limiter bool
	}
}

type wahSettings struct {
	Enabled                          bool
	Model, Source, Scale             string
	Curve, MinHz, MaxHz, Q           float64
	BassDB, MidDB, TrebleDB          float64
	QExp, BassExp, MidExp, TrebleExp float64
	BandwidthHz, LevelDB, Mix        float64
}

type envelopeSettings struct {
	Detector, Direction              string
	AttackMS, ReleaseMS, BandwidthHz float64
	Sensitivity, Base                float64
}

type lfoSettings struct {
	Shape, Sync           string
	RateHz, Depth, Center float64
}

type modSettings struct {
	Effect, Source       string
	Depth, Feedback, Mix float64
}

// Foot is the performance: what the player is doing now.
type Foot struct {
	Position float64 // 0 at the heel, 1 at the toe
	Placed   bool    // a position has arrived; until then the volume is unity
	Volume   bool    // the treadle is the volume, and what it swept is out
	Resting  bool    // auto-engage has taken out what the treadle sweeps
	Bypass   bool
	Mute     bool
	Tempo    float64 // beats a minute, for a synced LFO
	Beat     float64 // the beats that have passed, as of the last mark
	Marks    uint32  // each change puts a synced LFO on Beat
}
