package health

import (
	"math"
	"math/rand/v2"
	"sync/atomic"
)

const (
	bursts      = 5
	burstFrames = 2048
	burstLevel  = 0.1 // -20 dBFS
	// leastLikeness is far above what noise reaches by chance, about 0.1, and
	// below what the converters' filters leave of a burst.
	leastLikeness = 0.3
	// leastGain keeps crosstalk inside the card from passing for a cable.
	leastGain = 0.003 // -50 dB
)

// probe plays bursts of noise and records what comes back on the same count of
// frames. Each burst is different, so a late one is never taken for the next.
type probe struct {
	rate        int
	sent, heard []float32
	at          atomic.Int32
}

// longestTrip is half a second. The first burst waits as long, for the stream to settle.
func (p *probe) longestTrip() int { return p.rate / 2 }

func (p *probe) burstAt(n int) int { return p.longestTrip() + n*(p.longestTrip()+burstFrames) }

func newProbe(rate int) *probe {
	p := &probe{rate: rate}
	p.sent, p.heard = make([]float32, p.burstAt(bursts)), make([]float32, p.burstAt(bursts))
	dice := rand.New(rand.NewPCG(1, 2))
	for n := range bursts {
		for i := range burstFrames {
			p.sent[p.burstAt(n)+i] = burstLevel * float32(2*dice.IntN(2)-1)
		}
	}
	return p
}

// process is the audio callback. The input never reaches the output, which
// through the cable would howl.
func (p *probe) process(in, out [][]float32, _ []float32) {
	at := int(p.at.Load())
	copy(p.heard[at:], in[0])
	n := copy(out[0], p.sent[at:])
	clear(out[0][n:])
	p.at.Store(int32(at + n))
}

func (p *probe) done() bool { return int(p.at.Load()) == len(p.sent) }

// echo is a burst as it came back. Its gain is negative if the path inverts.
type echo struct {
	frames int
	gain   float64
}

// echoes finds each burst that came back, by cross-correlation.
func (p *probe) echoes() (found []echo) {
	for n := range bursts {
		burst, heard := p.sent[p.burstAt(n):][:burstFrames], p.heard[p.burstAt(n):]
		best, lag := 0.0, 0
		for late := range p.longestTrip() {
			if match := dot(burst, heard[late:]); math.Abs(match) > math.Abs(best) {
				best, lag = match, late
			}
		}
		returned := heard[lag:][:burstFrames]
		gain := best / dot(burst, burst)
		likeness := math.Abs(best) / math.Sqrt(dot(burst, burst)*dot(returned, returned))
		if math.Abs(gain) >= leastGain && likeness >= leastLikeness {
			found = append(found, echo{lag, gain})
		}
	}
	return found
}

func dot(a, b []float32) float64 {
	var sum float32
	for i, x := range b[:len(a)] {
		sum += x * a[i]
	}
	return float64(sum)
}
