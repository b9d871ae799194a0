package voice

// The band in which the paper looks for /a/'s first two formants.
const bandFromHz, bandToHz = 500, 1500

// bandArea is the sum of frequency times magnitude over the band: the paper's choice.
type bandArea struct{}

func (bandArea) step(_ int, s *spectrum) (float64, bool) {
	weighted, _ := bandSums(s)
	// Padding adds bins but no sound, and differs from rate to rate.
	return weighted / s.padding, true
}

// bandCentroid is the band's mean frequency, weighted by magnitude.
type bandCentroid struct{}

func (bandCentroid) step(_ int, s *spectrum) (float64, bool) {
	weighted, plain := bandSums(s)
	return weighted / plain, true
}

func bandSums(s *spectrum) (weighted, plain float64) {
	for bin, end := s.bins(bandFromHz, bandToHz); bin < end; bin++ {
		weighted += float64(bin) * s.binHz * s.magnitude[bin]
		plain += s.magnitude[bin]
	}
	return weighted, plain
}
