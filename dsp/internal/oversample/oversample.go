// Package oversample raises a signal's rate by a power of two and lowers it again,
// so that what a distortion makes above half the rate does not fold back.
//
// Each doubling is an elliptic half-band filter, made of two chains of all-pass
// sections (Valenzuela and Constantinides, 1983). It has minimum phase, so the way
// up and down takes two to four frames. Only New allocates.
package oversample

// trickle is far below hearing, and keeps silence clear of denormal numbers, which are slow.
const trickle = 1e-20

// coefficients alternate between the two chains.
type coefficients [4]float64

var (
	// steep passes 0.4 of the lower rate, and stops 0.6 and above by 70 dB.
	steep = coefficients{0.07986642623635751, 0.28382934487410993, 0.5453236510711319, 0.8344118914807379}
	// gentle is for later doublings: it passes 0.3, and stops 0.7 and above by 100 dB.
	gentle = coefficients{0.049551035313019985, 0.193570326347404, 0.42673668875647336, 0.7670700728130814}
)

// chain is the last input, middle and output of two all-pass sections.
type chain struct{ in, middle, out float64 }

func (c chain) next(x, first, second float64) chain {
	middle := first*(x-c.middle) + c.in
	return chain{x, middle, second*(middle-c.out) + c.middle}
}

type halfBand struct {
	coefficients
	even, odd chain
}

func (h *halfBand) up(fine, coarse []float64) {
	k, even, odd := &h.coefficients, h.even, h.odd
	for i, x := range coarse {
		x += trickle
		even, odd = even.next(x, k[0], k[2]), odd.next(x, k[1], k[3])
		fine[2*i], fine[2*i+1] = even.out, odd.out
	}
	h.even, h.odd = even, odd
}

func (h *halfBand) down(coarse, fine []float64) {
	k, even, odd := &h.coefficients, h.even, h.odd
	for i := range coarse {
		even, odd = even.next(fine[2*i+1]+trickle, k[0], k[2]), odd.next(fine[2*i]+trickle, k[1], k[3])
		coarse[i] = 0.5 * (even.out + odd.out)
	}
	h.even, h.odd = even, odd
}

type doubling struct {
	rise, fall halfBand
	fine       []float64
}

// Sampler oversamples one channel.
type Sampler struct{ doublings []doubling }

// New multiplies the rate by the least power of two that takes it to leastRate,
// for at most frames at once.
func New(rate, leastRate float64, frames int) Sampler {
	var s Sampler
	for k := steep; rate < leastRate; rate, k = 2*rate, gentle {
		frames *= 2
		s.doublings = append(s.doublings, doubling{halfBand{coefficients: k}, halfBand{coefficients: k}, make([]float64, frames)})
	}
	return s
}

// Factor is how many fine samples there are to a frame.
func (s *Sampler) Factor() int { return 1 << len(s.doublings) }

// Delay is the frames by which Up and Down together hold back a low note.
func (s *Sampler) Delay() (frames float64) {
	for i := range s.doublings {
		for _, k := range s.doublings[i].rise.coefficients {
			frames += (1 - k) / (1 + k) / float64(int(1)<<i)
		}
	}
	return frames
}

// Up returns x at the higher rate, to be changed in place before Down.
func (s *Sampler) Up(x []float64) []float64 {
	for i := range s.doublings {
		d := &s.doublings[i]
		d.fine = d.fine[:2*len(x)]
		d.rise.up(d.fine, x)
		x = d.fine
	}
	return x
}

// Down puts what Up returned back in x, the slice that Up was given.
func (s *Sampler) Down(x []float64) {
	for i := len(s.doublings) - 1; i >= 0; i-- {
		coarse := x
		if i > 0 {
			coarse = s.doublings[i-1].fine
		}
		s.doublings[i].fall.down(coarse, s.doublings[i].fine)
	}
}

// Reset goes to silence.
func (s *Sampler) Reset() {
	for i := range s.doublings {
		d := &s.doublings[i]
		d.rise, d.fall = halfBand{coefficients: d.rise.coefficients}, halfBand{coefficients: d.fall.coefficients}
	}
}
