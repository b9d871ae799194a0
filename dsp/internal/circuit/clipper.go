package circuit

import (
	"math"
	"sync"
)

// clipper is two like diodes back to back, in a pn's units. They come to the
// voltage v at which v + load (e^v - e^-v) = open.
//
// For one diode, load e^v is Wright's omega function of open + ln load: the w for which
// w + ln w equals that. The other diode is taken to see all of open, which is wrong
// by load squared: with silicon diodes, a few parts in 10^5 of a thermal voltage.
type clipper struct{ load, logLoad, perLoad float64 }

func newClipper(load float64) clipper { return clipper{load, math.Log(load), 1 / load} }

func (c clipper) current(open float64) float64 {
	return (omega(c.logLoad+open) - omega(c.logLoad-open)) * c.perLoad
}

// Omega is tabled against x + omegaShift, from 16 up, in omegaPieces cubics to the octave.
// A float's top bits then name its piece.
const (
	omegaShift   = 32
	omegaPieces  = 1 << 6
	omegaOctaves = 13
	pieceShift   = 52 - 6
	firstPiece   = (1023 + 4) * omegaPieces
)

var omegaTable [omegaOctaves * omegaPieces][4]float64

// tableOmega belongs to the control side.
var tableOmega = sync.OnceFunc(func() {
	at := func(piece int) (x, w, slope float64) {
		x = math.Float64frombits(uint64(firstPiece+piece)<<pieceShift) - omegaShift
		v := math.Log(max(x, 1)) // ln w, which Newton's method nears from above
		for range 8 {
			w = math.Exp(v)
			v -= (w + v - x) / (w + 1)
		}
		return x, w, w / (1 + w)
	}
	for i := range omegaTable {
		x0, w0, s0 := at(i)
		x1, w1, s1 := at(i + 1)
		h := x1 - x0
		chord := (w1 - w0) / h
		omegaTable[i] = [4]float64{w0, s0, (3*chord - 2*s0 - s1) / h, (s0 + s1 - 2*chord) / (h * h)}
	}
})

func omega(x float64) float64 {
	if x += omegaShift; x < 16 {
		return 0
	}
	piece := min(math.Float64bits(x)>>pieceShift, uint64(firstPiece+len(omegaTable)-1))
	k, t := &omegaTable[piece-firstPiece], x-math.Float64frombits(piece<<pieceShift)
	return k[0] + k[1]*t + t*t*(k[2]+k[3]*t)
}
