// Package tuner names the note that one string is sounding, and says how far
// it is from equal temperament at A4 = 440 Hz, or another reference.
//
// It works in two steps. The waveform's period picks the note and its octave.
// The partials in the spectrum then give the frequency to a fraction of a cent,
// and show up a chord, which has a period too.
package tuner

import (
	"math"
	"strconv"

	"treadle/dsp/internal/butterworth"
)

const (
	lowestHz  = 26   // a five-string bass tuned down to A0, and flat
	highestHz = 1500 // a guitar's 24th fret, bent up a tone

	// The sound is measured at 8 to 16 kHz, which keeps two partials of the top note.
	leastRate = 8000
	topHz     = 3000

	history = 4096 // samples kept at the working rate: about half a second
	quiet   = 1e-8 // mean square, -80 dBFS: below it nothing is named
)

// Reading is what the tuner hears.
type Reading struct {
	Note  string  // such as "E2" or "F#3"; empty for silence, noise or a chord
	Hz    float64 // of the fundamental
	Cents float64 // from Note: -50 (flat) to 50 (sharp)
}

// Tuner listens to one instrument. It belongs to one goroutine, and does not
// allocate once it is made.
type Tuner struct {
	input        butterworth.Decimator
	rumble       butterworth.Filter // takes out DC, and a hand on the strings
	ring, recent []float64          // recent is ring unrolled, oldest first
	next         int                // in ring
	heard        int                // samples since Reset, up to history
	period       period
	partials     partials
	a4           float64 // Hz
}

// New returns a Tuner for sound at rate Hz, from 8 to 384 kHz.
func New(rate int) *Tuner {
	input := butterworth.NewDecimator(rate, leastRate, topHz)
	return &Tuner{
		input:    input,
		rumble:   butterworth.HighPass(2, 20, input.Rate),
		ring:     make([]float64, history),
		recent:   make([]float64, history),
		period:   newPeriod(input.Rate),
		partials: newPartials(input.Rate),
		a4:       440,
	}
}

// SetA4 sets the pitch that notes are named from, held within 415 to 466 Hz: a
// semitone either side of 440, where it starts. NaN changes nothing.
func (t *Tuner) SetA4(hz float64) {
	if !math.IsNaN(hz) {
		t.a4 = min(max(hz, 415), 466)
	}
}

// Feed adds the next frames. NaN and infinity count as silence.
func (t *Tuner) Feed(x []float32) {
	for _, frame := range x {
		if sample, due := t.input.Next(frame); due {
			t.ring[t.next] = t.rumble.Next(sample)
			t.next = (t.next + 1) % history
			t.heard = min(t.heard+1, history)
		}
	}
}

// Reset forgets everything that was fed.
func (t *Tuner) Reset() {
	t.input.Reset()
	t.rumble.Reset()
	clear(t.ring)
	t.heard = 0
}

// Read measures the note that is sounding at the end of what was fed. A note
// is named a quarter of a second after its pluck, or half a second below C2.
func (t *Tuner) Read() Reading {
	copy(t.recent[copy(t.recent, t.ring[t.next:]):], t.ring[:t.next])
	// Hum cannot be told from a faint note until the history is full.
	if t.heard < history && energy(t.recent) < loudestHum*float64(t.heard) || !t.partials.removeHum(t.recent) {
		return Reading{}
	}
	rough, ok := t.period.find(t.recent)
	if !ok {
		return Reading{}
	}
	hz, ok := t.partials.fundamental(t.recent, rough)
	if !ok || hz > highestHz {
		return Reading{}
	}
	semitones := 69 + 12*math.Log2(hz/t.a4)
	key := math.Round(semitones)
	return Reading{Note: noteNames[int(key)], Hz: hz, Cents: 100 * (semitones - key)}
}

func energy(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		sum += v * v
	}
	return sum
}

// noteNames is indexed by MIDI key.
var noteNames = func() (names [128]string) {
	letters := [12]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}
	for key := range names {
		names[key] = letters[key%12] + strconv.Itoa(key/12-1)
	}
	return names
}()
