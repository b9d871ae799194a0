package voice

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	readingMS = 5
	// A vowel's level is that of its loudest leastVowelMS; whatever lies
	// backgroundDB below is the room, before the player starts or after.
	leastVowelMS = 250
	backgroundDB = 12
	dipMS        = 100 // a voice may falter for this long
	quietestDB   = -60

	leastContrastDB = 5   // of balance, between the two vowels
	deadZone        = 0.1 // at each end of a range, so that a wavering vowel still reaches it
)

// Calibrate finds a player's range for each descriptor, by name, from about
// 1.5 s each of "oo" and "ah" at rate Hz. It refuses silence, and sounds that it
// cannot tell apart. A descriptor that does not rise for this voice keeps its
// built-in range. It allocates: not for the audio thread.
func Calibrate(rate int, oo, ah []float32) (map[string]Range, error) {
	oo, ah = sung(rate, oo), sung(rate, ah)
	closed, open := readings(rate, balance, oo), readings(rate, balance, ah)
	for i, values := range [][]float64{closed, open} {
		if len(values)*readingMS < leastVowelMS/2 {
			return nil, fmt.Errorf("heard no %q; hold the vowel close to the microphone, and check the voice input's gain", []string{"oo", "ah"}[i])
		}
	}
	switch contrast := quantile(open, 0.5) - quantile(closed, 0.5); {
	case contrast < -leastContrastDB:
		return nil, errors.New(`the "oo" sounded more open than the "ah"; try again, with "oo" first`)
	case contrast < leastContrastDB || !apart(closed, open):
		return nil, errors.New(`cannot tell the "oo" from the "ah"; round your lips for "oo", open wide for "ah", and mute the guitar`)
	}

	ranges := make(map[string]Range, len(descriptors))
	for i, d := range descriptors {
		closed, open := readings(rate, i, oo), readings(rate, i, ah)
		if i == cepstrum {
			// It answers to the change of vowel, and to neither while it is held.
			closed, open = sorted(slices.Concat(closed, open)), changeReading(rate, oo, ah)
		}
		ranges[d.name] = d.builtIn
		if apart(closed, open) {
			low, high := quantile(closed, 0.5), quantile(open, 0.5)
			ranges[d.name] = Range{low + deadZone*(high-low), high - deadZone*(high-low)}
		}
	}
	return ranges, nil
}

// sung returns the longest stretch of a recording in which the player is heard.
func sung(rate int, recording []float32) []float32 {
	const blockMS = 25 // two periods of a low voice
	block, f := rate*blockMS/1000, NewFollower(rate)
	var powers []float64
	sweep := make([]float32, block)
	for at := 0; at+block <= len(recording); at += block {
		f.Process(recording[at:at+block], sweep)
		powers = append(powers, f.bands.slowBoth)
	}
	if len(powers) < leastVowelMS/blockMS {
		return nil
	}
	least := sorted(powers)[len(powers)-leastVowelMS/blockMS] * math.Pow(10, -backgroundDB/10.0)
	var longest []float32
	start, lastLoud := 0, math.MinInt32
	for i, power := range powers {
		if power < least {
			continue
		}
		if lastLoud < i-1-dipMS/blockMS {
			start = i
		}
		lastLoud = i
		if run := recording[start*block : (i+1)*block]; len(run) > len(longest) {
			longest = run
		}
	}
	return longest
}

// follow returns a descriptor's value every readingMS, NaN where it has none.
func follow(rate, descriptor int, sound []float32) []float64 {
	f := NewFollower(rate)
	f.Set(Settings{Descriptor: descriptor, GateDB: quietestDB, SmoothingMS: DefaultSmoothingMS})
	sweep := make([]float32, rate*readingMS/1000)
	var values []float64
	for block := range slices.Chunk(sound, len(sweep)) {
		f.Process(block, sweep)
		values = append(values, f.Value())
	}
	return values
}

// readings returns a descriptor's values on a vowel, sorted, once a whole
// window of it has been heard.
func readings(rate, descriptor int, vowel []float32) []float64 {
	values := follow(rate, descriptor, vowel)
	return sorted(values[min(len(values), 75/readingMS):])
}

// changeReading returns the cepstrum's peak as the middle of one vowel is cut
// to the middle of the other, or nothing if it has none.
func changeReading(rate int, oo, ah []float32) []float64 {
	oo, ah = oo[:len(oo)/2], ah[len(ah)/2:]
	values := follow(rate, cepstrum, slices.Concat(oo, ah[:min(len(ah), rate/8)]))
	values = sorted(values[len(oo)/(rate*readingMS/1000):])
	return values[max(len(values)-1, 0):]
}

// apart says whether most of the sorted values in open lie above most in closed.
func apart(closed, open []float64) bool {
	return len(closed) > 0 && len(open) > 0 && quantile(open, 0.2) > quantile(closed, 0.8)
}

// sorted returns a sorted copy without the NaNs.
func sorted(values []float64) []float64 {
	return slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(values), math.IsNaN)))
}

func quantile(ascending []float64, share float64) float64 {
	return ascending[int(share*float64(len(ascending)-1)+0.5)]
}
