// Package comp is the feed-forward compressor of Giannoulis, Massberg and Reiss ("Digital
// Dynamic Range Compressor Design", JAES 2012), with their smooth decoupled peak detector.
package comp

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type settings struct{ thresholdDB, ratio, kneeDB, attackMS, releaseMS, levelDB, mix float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "comp", Help: "A compressor, which evens out picking and lengthens notes", Stereo: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Number("threshold_db", &s.thresholdDB, -60, 0, -24, "dB", "Peaks above this are turned down"),
			block.Number("ratio", &s.ratio, 1, 20, 4, "", "How many dB above the threshold give one more at the output").Log(),
			block.Number("knee_db", &s.kneeDB, 0, 24, 6, "dB", "Width of the bend at the threshold"),
			block.Number("attack_ms", &s.attackMS, 0.5, 100, 10, "ms", "Time constant of turning down").Log(),
			block.Number("release_ms", &s.releaseMS, 20, 1000, 200, "ms", "Time constant of letting go").Log(),
			block.Number("level_db", &s.levelDB, -12, 24, 0, "dB", "Gain after compressing"),
			block.Number("mix", &s.mix, 0, 1, 1, "", "0 is dry, 1 is all compressed"),
		}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] {
		knob := parts.NewGlide(f.Rate)
		return &comp{rate: f.Rate, threshold: knob, slope: knob, knee: knob, wet: knob, dry: knob}
	},
})

// octave is a doubling in dB. Levels are kept in these, since a float's logarithm is cheap in them.
const octave = 20 * math.Ln2 / math.Ln10

type comp struct {
	rate                   float64
	threshold, slope, knee parts.Glide
	wet, dry               parts.Glide
	attack, release        float64 // the share kept in a frame
	peak, reduction        float64 // the paper's two stages
	wanted                 [parts.Chunk]float32
}

func (c *comp) Set(s *settings) {
	c.threshold.To(s.thresholdDB / octave)
	c.slope.To(1 - 1/s.ratio)
	c.knee.To(max(s.kneeDB, 1e-3) / octave)
	c.wet.To(s.mix * parts.Gain(s.levelDB))
	c.dry.To(1 - s.mix)
	c.attack, c.release = math.Exp(-1000/(s.attackMS*c.rate)), math.Exp(-1000/(s.releaseMS*c.rate))
}

func (c *comp) Reset() {
	for _, knob := range [...]*parts.Glide{&c.threshold, &c.slope, &c.knee, &c.wet, &c.dry} {
		knob.Arrive()
	}
	c.peak, c.reduction = 0, 0
}

// Process makes three passes, so that only the short one in the middle waits for its own result.
func (c *comp) Process(r *block.Run) {
	gains := c.want(parts.Loudest(r.Audio, c.wanted[:]))
	c.detect(gains)
	for i, reduction := range gains {
		gains[i] = float32(c.dry.Next()) + float32(c.wet.Next())*halved(reduction)
	}
	for _, samples := range r.Audio {
		for i, gain := range gains[:len(samples)] {
			samples[i] *= gain
		}
	}
}

// want is the reduction that each sample asks for.
func (c *comp) want(samples []float32) []float32 {
	wanted := c.wanted[:len(samples)]
	var start, slope, knee, bend float32
	for i, x := range samples {
		if i == 0 || c.threshold.Moving() || c.slope.Moving() || c.knee.Moving() {
			slope, knee = float32(c.slope.Next()), float32(c.knee.Next())
			start, bend = float32(c.threshold.Next())-knee/2, slope/(2*knee)
		}
		switch over := log2(x) - start; {
		case over <= 0:
			wanted[i] = 0
		case over < knee:
			wanted[i] = bend * over * over
		default:
			wanted[i] = slope * (over - knee/2)
		}
	}
	return wanted
}

// detect turns what is wanted into the reduction.
func (c *comp) detect(wanted []float32) {
	p, q, attack, release := c.peak, c.reduction, c.attack, c.release
	for i, sample := range wanted {
		if r := float64(sample); r > p {
			p = r
		} else {
			p = release*p + (1-release)*r
		}
		q = attack*q + (1-attack)*p
		wanted[i] = float32(q)
	}
	// Far under a float32's last place in the gain.
	if p+q < 1e-12 {
		p, q = 0, 0
	}
	c.peak, c.reduction = p, q
}

// Meter is the gain reduction in dB.
func (c *comp) Meter() block.Meter { return block.Meter{Value: float32(c.reduction * octave)} }
