package capture

import (
	"fmt"
	"math"
)

// LeastTakes is how many it needs to tell how the sweep bends.
const LeastTakes = 3

// Response is a wah at one place of its treadle.
type Response struct {
	Name           string
	PeakHz, peakDB float64
	bands          []band
}

// Takes is a wah's responses, from heel to toe.
type Takes []Response

// Add measures the next take against the dry sound, at the same rate. It refuses
// one that would spoil the clone, and says why.
func (t *Takes) Add(dry, take Recording) error {
	sound, err := dry.sound()
	if err != nil {
		return err
	}
	r, err := measure(sound, dry.Name, take)
	if err != nil {
		return err
	}
	for _, earlier := range *t {
		if difference(r.bands, earlier.bands) < 0.5 {
			return fmt.Errorf("%s sounds the same as %s; move the treadle between takes", r.Name, earlier.Name)
		}
		if r.PeakHz < earlier.PeakHz/1.25 {
			return fmt.Errorf("%s peaks at %.0f Hz, under the %.0f Hz of %s; the takes must go from heel to toe",
				r.Name, r.PeakHz, earlier.PeakHz, earlier.Name)
		}
		if db := math.Abs(r.peakDB - earlier.peakDB); db > 18 {
			return fmt.Errorf("%s and %s are %.0f dB apart; record every take at one level", r.Name, earlier.Name, db)
		}
	}
	*t = append(*t, r)
	return nil
}

// sound is the part of a dry recording that is used.
func (r Recording) sound() ([]float32, error) {
	sound := trimmed(r.Samples)
	sound = sound[:min(len(sound), mostDrySeconds*r.Rate)]
	switch {
	case !(peak(sound) >= silence):
		return nil, fmt.Errorf("%s is silent; the dry file is what was played into the wah", r.Name)
	case r.seconds(len(sound)) < 0.9:
		return nil, fmt.Errorf("%s is too short, with %.2f s of sound; use a second or more", r.Name, r.seconds(len(sound)))
	case reach(sound, float64(r.Rate)) < 0.6:
		return nil, fmt.Errorf("%s holds too little of %d to %d Hz; use a sweep, noise or bright chords", r.Name, lowHz, highHz)
	}
	return sound, nil
}

func measure(dry []float32, dryName string, take Recording) (r Response, err error) {
	short := func(frames int) error {
		return fmt.Errorf("%s is too short: it holds %.2f s of the %.2f s in %s; record all of it",
			take.Name, take.seconds(frames), take.seconds(len(dry)), dryName)
	}
	least := len(dry) * 4 / 5
	switch {
	case len(take.Samples) < least:
		return r, short(len(take.Samples))
	case !(peak(take.Samples) >= silence):
		return r, fmt.Errorf("%s is silent; check the cables and the wah's battery, and turn the input up", take.Name)
	case take.clipped:
		return r, fmt.Errorf("%s is clipped; a wah adds 20 dB, so play into it more softly or turn the input down", take.Name)
	}
	bands, shared := align(dry, take.Samples, take.Rate)
	r = Response{Name: take.Name, peakDB: math.Inf(-1), bands: bands}
	lowest := math.Inf(1)
	for _, b := range r.bands {
		if b.weight > 0 {
			if lowest = min(lowest, b.db); b.db > r.peakDB {
				r.PeakHz, r.peakDB = b.hz, b.db
			}
		}
	}
	switch {
	case worth(bands) < float64(len(edges))/3:
		return r, fmt.Errorf("%s is unrelated to %s, or lost in noise; record that very sound through the wah, with the treadle still", take.Name, dryName)
	case shared < least:
		return r, short(shared)
	case r.peakDB-lowest < 6:
		return r, fmt.Errorf("%s has no peak, and sounds the same as %s; switch the wah on", take.Name, dryName)
	}
	return r, nil
}

// difference is how unlike two responses are in shape, in dB RMS.
func difference(a, b []band) float64 {
	var total, sum, squares float64
	for i := range a {
		weight, d := a[i].weight*b[i].weight, a[i].db-b[i].db
		total, sum, squares = total+weight, sum+weight*d, squares+weight*d*d
	}
	return math.Sqrt(max(0, squares/total-sum*sum/total/total))
}
