package convolve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(seed uint64, n int) []float32 {
	dice, x := rand.New(rand.NewPCG(seed, 1)), make([]float32, n)
	for i := range x {
		x[i] = float32(dice.NormFloat64())
	}
	return x
}

func inBuffers(c *Convolver, x []float32, next func() int) []float32 {
	y := slices.Clone(x)
	for rest := y; len(rest) > 0; {
		n := min(next(), len(rest))
		c.Process(rest[:n])
		rest = rest[n:]
	}
	return y
}

func TestItIsTheDirectSumAtAnyBufferSize(t *testing.T) {
	for _, length := range []int{1, direct, direct + 1, 1000, 3 * long, 3*long + 1, 4 * long, 48000} {
		t.Run(fmt.Sprint(length, " taps"), func(t *testing.T) {
			taps, x := noise(1, length), noise(2, length+5*long)
			c := NewResponse(taps).NewConvolver()
			got := inBuffers(c, x, func() int { return 64 })
			// A few hundred frames, at every place in a block.
			for at := 0; at < len(x); at += len(x)/600*2 + 1 {
				var want float64
				for k, tap := range taps[:min(length, at+1)] {
					want += float64(tap) * float64(x[at-k])
				}
				if !(math.Abs(float64(got[at])-want) < 3e-6*math.Sqrt(float64(length))) {
					t.Fatalf("frame %d is %g, not %g", at, got[at], want)
				}
			}
			dice := rand.New(rand.NewPCG(3, 4))
			c.Process(noise(5, 77))
			c.Reset()
			if !slices.Equal(inBuffers(c, x, func() int { return 1 + dice.IntN(2<<dice.IntN(9)) }), got) {
				t.Error("after a reset, and in uneven buffers, it plays something else")
			}
			if n := testing.AllocsPerRun(1, func() { c.Reset(); c.Process(x[:2*long]) }); n != 0 {
				t.Errorf("it allocates %v times", n)
			}
		})
	}
}

func TestEveryBufferDoesItsShareOfTheChores(t *testing.T) {
	const buffer = 64
	tier := newTier(newPartitions(noise(1, 46*long), long))
	all := 2*len(tier.transform) + tier.count
	for at := 0; at < 3*long; at += buffer {
		before := tier.done
		tier.hear(make([]float32, buffer))
		if did, share := (tier.done-before+all)%all, all*buffer/long; did < share || did > share+2 {
			t.Fatalf("the buffer at %d did %d chores of %d", at, did, all)
		}
	}
}

func TestDenormalsAndInfinitiesAreSilence(t *testing.T) {
	x := slices.Repeat([]float32{1e-40, float32(math.Inf(1)), float32(math.NaN()), -1e-30}, long)
	NewResponse(noise(1, 1000)).NewConvolver().Process(x)
	if i := slices.IndexFunc(x, func(y float32) bool { return y != 0 }); i >= 0 {
		t.Errorf("frame %d is %g", i, x[i])
	}
}
