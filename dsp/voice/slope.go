package voice

import "math"

const (
	lowestPitch = 70.0  // Hz
	pitchRatio  = 1.015 // between neighbouring candidates
	candidates  = 144   // up to 590 Hz
	perStep     = 48    // candidates

	mostPeaks = 12    // the lowest ones, which are matched against a candidate's harmonics
	peakTopHz = 2000  // where the search for them ends
	peakDepth = 0.018 // 35 dB below the strongest, and above the window's side lobes
)

// harmonicSlope is the least-squares slope, in dB per kHz, through the peaks
// of the harmonics in the band. The pitch comes from the two-way mismatch of
// Maher and Beauchamp (1994).
type harmonicSlope struct {
	pitches       [candidates]float64
	peaks         []peak
	pitch, misfit float64 // the best so far
}

type peak struct {
	hz       float64
	strength float64 // magnitude, as a share of the strongest peak's
	weight   float64 // hz to the power -0.5
}

func newHarmonicSlope() *harmonicSlope {
	h := &harmonicSlope{peaks: make([]peak, 0, mostPeaks)}
	for i := range h.pitches {
		h.pitches[i] = lowestPitch * math.Pow(pitchRatio, float64(i))
	}
	return h
}

func (h *harmonicSlope) step(n int, s *spectrum) (float64, bool) {
	if n == 0 {
		h.findPeaks(s)
		h.misfit = math.Inf(1)
		return math.NaN(), len(h.peaks) == 0
	}
	for _, pitch := range h.pitches[(n-1)*perStep : n*perStep] {
		if misfit := h.mismatch(pitch); misfit < h.misfit {
			h.pitch, h.misfit = pitch, misfit
		}
	}
	if n*perStep < candidates {
		return 0, false
	}
	return fitSlope(s, h.pitch), true
}

func (h *harmonicSlope) findPeaks(s *spectrum) {
	first, end := s.bins(lowestPitch*0.9, peakTopHz)
	m, strongest := s.magnitude, 0.0
	for _, magnitude := range m[first:end] {
		strongest = max(strongest, magnitude)
	}
	h.peaks = h.peaks[:0]
	for bin := first; bin < end && len(h.peaks) < mostPeaks; bin++ {
		if m[bin] > peakDepth*strongest && m[bin] > max(m[bin-1], m[bin-2]) && m[bin] >= max(m[bin+1], m[bin+2]) {
			hz, _ := summit(s, bin)
			h.peaks = append(h.peaks, peak{hz, m[bin] / strongest, 1 / math.Sqrt(hz)})
		}
	}
}

// mismatch adds how far each harmonic of pitch lies from a peak to how far each
// peak lies from a harmonic. The constants are Maher and Beauchamp's.
func (h *harmonicSlope) mismatch(pitch float64) float64 {
	const q, r, rho = 1.4, 0.5, 0.33
	penalty := func(apart, strength float64) float64 { return apart + strength*(q*apart-r) }

	harmonics := max(int(h.peaks[len(h.peaks)-1].hz/pitch+0.5), 1)
	predicted, nearest := 0.0, 0
	for k := 1; k <= harmonics; k++ {
		hz := float64(k) * pitch
		for nearest+1 < len(h.peaks) && h.peaks[nearest+1].hz-hz < hz-h.peaks[nearest].hz {
			nearest++
		}
		predicted += penalty(math.Abs(h.peaks[nearest].hz-hz)/math.Sqrt(hz), h.peaks[nearest].strength)
	}
	measured := 0.0
	for _, p := range h.peaks {
		harmonic := float64(max(int(p.hz/pitch+0.5), 1)) * pitch
		measured += penalty(math.Abs(p.hz-harmonic)*p.weight, p.strength)
	}
	return predicted/float64(harmonics) + rho*measured/float64(len(h.peaks))
}

// fitSlope is NaN for a voice so high that the band holds one harmonic.
func fitSlope(s *spectrum, pitch float64) float64 {
	var n, sumX, sumY, sumXX, sumXY float64
	for k := math.Ceil(bandFromHz / pitch); k*pitch <= bandToHz; k++ {
		top, end := s.bins((k-0.4)*pitch, (k+0.4)*pitch)
		for bin := top; bin < end; bin++ {
			if s.magnitude[bin] > s.magnitude[top] {
				top = bin
			}
		}
		hz, db := summit(s, top)
		x := hz / 1000
		n, sumX, sumY, sumXX, sumXY = n+1, sumX+x, sumY+db, sumXX+x*x, sumXY+x*db
	}
	if n < 2 {
		return math.NaN()
	}
	return (n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX)
}

// summit places a peak between bins, by a parabola through three levels.
func summit(s *spectrum, bin int) (hz, db float64) {
	left, middle, right := math.Log(s.magnitude[bin-1]), math.Log(s.magnitude[bin]), math.Log(s.magnitude[bin+1])
	shift := 0.0
	if middle > left && middle >= right {
		shift = (left - right) / (2 * (left - 2*middle + right))
	}
	return (float64(bin) + shift) * s.binHz, (middle - (left-right)*shift/4) * 20 / math.Ln10
}
