package wah

import (
	"math"

	"treadle/dsp/internal/parts"
)

// rules give each model's voicing at f Hz, where w = pi f / rate.
var rules = [...]func(s *numbers, f, w float64) parts.Voicing{
	universalModel: universal,
	classicModel:   classic,
	lowpassModel:   lowpass,
	bandpassModel:  bandpass,
	narrowModel:    narrow,
}

// universal is Helmut Keller's model (GITEC, 2023), in which the Q and the gain
// of each band follow a power of the frequency. At its defaults it is the Vox
// V847 and the Cry Baby GCB95.
func universal(s *numbers, f, w float64) parts.Voicing {
	khz := f / 1000
	q := min(max(s.q*math.Pow(khz, s.qExp), 0.02), 500)
	// The bandwidth is prewarped, so that it is the circuit's at any sample rate.
	r := math.Sqrt(1 + 4*q*q)
	k := 2 * math.Sinh(w/math.Sin(2*w)*math.Log((r+1)/(r-1)))
	return parts.Voicing{
		K:    k,
		High: bandGain(s.trebleDB, khz, s.trebleExp),
		Band: bandGain(s.midDB, khz, s.midExp) * k,
		Low:  bandGain(s.bassDB, khz, s.bassExp),
	}
}

func bandGain(db, khz, exponent float64) float64 {
	const off = -60
	if db <= off {
		return 0
	}
	return parts.Gain(db) * math.Pow(khz, exponent)
}

// classic keeps some low end under the peak, as an inductor wah does.
func classic(s *numbers, _, _ float64) parts.Voicing {
	return parts.Voicing{K: 1 / s.q, Band: 1.5, Low: 0.3}
}

// lowpass has the response of Chris Woodall's resonant low-pass biquad (2022).
func lowpass(s *numbers, _, _ float64) parts.Voicing {
	return parts.Voicing{K: 1 / s.q, Low: 1}
}

// bandpass has the response of Woodall's band-pass biquad, with a peak of 0 dB.
func bandpass(s *numbers, _, _ float64) parts.Voicing {
	return parts.Voicing{K: 1 / s.q, Band: 1 / s.q}
}

// narrow is the Wahwactor's band-pass (Loscos and Aussenac, 2005), which is as
// many hertz wide wherever it stands.
func narrow(s *numbers, f, w float64) parts.Voicing {
	g := math.Tan(w)
	k := math.Tan(w*s.bandwidthHz/f) * (1 + g*g) / g
	return parts.Voicing{K: k, Band: k}
}
