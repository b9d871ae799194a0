package dsp

import "math"

// voicing is a wah model: the state-variable filter's damping, and how much of
// its high-, band- and low-pass outputs is heard.
type voicing struct{ k, high, band, low float64 }

// A rule gives a model's voicing at f Hz, where w = pi f / rate.
type rule func(s *wahSettings, f, w float64) voicing

var rules = map[string]rule{
	"universal": universal,
	"classic":   classic,
	"lowpass":   lowpass,
	"bandpass":  bandpass,
	"narrow":    narrow,
}

// universal is Helmut Keller's model (GITEC, 2023), in which the Q and the gain
// of each band follow a power of the frequency. At its defaults it is the Vox
// V847 and the Cry Baby GCB95.
func universal(s *wahSettings, f, w float64) voicing {
	khz := f / 1000
	q := min(max(s.Q*math.Pow(khz, s.QExp), 0.02), 500)
	// The bandwidth is prewarped, so that it is the circuit's at any sample rate.
	r := math.Sqrt(1 + 4*q*q)
	k := 2 * math.Sinh(w/math.Sin(2*w)*math.Log((r+1)/(r-1)))
	return voicing{
		k:    k,
		high: bandGain(s.TrebleDB, khz, s.TrebleExp),
		band: bandGain(s.MidDB, khz, s.MidExp) * k,
		low:  bandGain(s.BassDB, khz, s.BassExp),
	}
}

func bandGain(db, khz, exponent float64) float64 {
	const off = -60
	if db <= off {
		return 0
	}
	return gain(db) * math.Pow(khz, exponent)
}

// classic keeps some low end under the peak, as an inductor wah does.
func classic(s *wahSettings, _, _ float64) voicing {
	return voicing{k: 1 / s.Q, band: 1.5, low: 0.3}
}

// lowpass has the response of Chris Woodall's resonant low-pass biquad (2022).
func lowpass(s *wahSettings, _, _ float64) voicing {
	return voicing{k: 1 / s.Q, low: 1}
}

// bandpass has the response of Woodall's band-pass biquad, with a peak of 0 dB.
func bandpass(s *wahSettings, _, _ float64) voicing {
	return voicing{k: 1 / s.Q, band: 1 / s.Q}
}

// narrow is the Wahwactor's band-pass (Loscos and Aussenac, 2005), which is as
// many hertz wide wherever it stands.
func narrow(s *wahSettings, f, w float64) voicing {
	g := math.Tan(w)
	k := math.Tan(w*s.BandwidthHz/f) * (1 + g*g) / g
	return voicing{k: k, band: k}
}
