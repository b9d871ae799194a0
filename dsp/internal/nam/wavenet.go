package nam

import (
	"fmt"
	"strconv"
	"strings"

	"treadle/dsp/internal/kernel"
)

func (m *Model) readWaveNet(config object, text value) error {
	arrays, err := readArrays(config)
	if err != nil {
		return err
	}
	// In 64 bits, since nothing has bounded the products yet.
	var products, biases, field, history int64
	for _, a := range arrays {
		c := int64(a.channels)
		products += c * int64(a.inputs+a.outputs*a.head.taps)
		past := int64(a.head.past())
		for _, l := range a.layers {
			products += c * (c*int64(l.taps) + 1 + c)
			biases += 2 * c
			past += int64(l.past())
		}
		if a.biased {
			biases += int64(a.outputs)
		}
		field += past
		history += past * c
	}
	if field >= maxField {
		return fmt.Errorf("the capture's dilations make a receptive field of %d frames, and the limit is %d: %s", field+1, maxField, chooseSmaller)
	}
	if history > maxHistory {
		return fmt.Errorf("the capture's width times its receptive field is %d, and the limit is %d: %s", history, maxHistory, chooseSmaller)
	}
	weights, err := readWeights(text, int(products+biases+1))
	if err != nil {
		return err
	}
	m.Kind, m.Weights, m.MultiplyAdds, m.Field = kindOf(arrays), len(weights), int(products), int(field)+1
	net := weave(arrays, weights)
	player := net.newPlayer()
	m.Rest = net.prewarm(player.memory)
	m.Bytes, m.PlayerBytes = net.bytes()
	m.newPlayer = func() Player { return net.newPlayer() }
	return audition(player)
}

// kindOf gives a WaveNet the trainer's name for it, or else its widths.
func kindOf(arrays []array) string {
	widths, layers := make([]string, len(arrays)), 0
	for i, a := range arrays {
		widths[i] = strconv.Itoa(a.channels)
		layers += len(a.layers)
	}
	shape := strings.Join(widths, "+")
	if name, ok := trainersNames[fmt.Sprint(shape, " in ", layers)]; ok {
		return name
	}
	return "WaveNet " + shape
}

var trainersNames = map[string]string{
	"8 in 23": "A2 Full", "3 in 23": "A2 Lite",
	"16+8 in 20": "A1 standard", "12+6 in 20": "A1 lite", "8+4 in 20": "A1 feather", "4+2 in 20": "A1 nano",
}

// weave turns a WaveNet into steps. With x the input, u = x and s = 0 at first,
// and * a dilated convolution, each array computes
//
//	u = R u
//	for each layer:
//	    a = activation(W * u + b + m x)
//	    s = s + a
//	    u = u + V a + c
//	s = H * s + e
//
// and the output is s times the last weight. Each c only shifts u by a
// constant, so it is carried into the biases of whatever reads u.
func weave(arrays []array, weights tape) *network {
	var l loom
	l.program.Weights = make([]float32, 0, len(weights)*3/2) // with their padding
	x := l.rows(1, 0)
	widest := 0
	for _, a := range arrays {
		widest = max(widest, a.channels)
	}
	activated := l.rows(widest, 0)
	u, shift := x, []float64{0}
	s := l.rows(arrays[0].channels, arrays[0].head.past())
	l.sum(sum{op: kernel.Linear, out: s, in: l.taps(x, reach{1, 1}), bias: zero, weight: func(int, int) float32 { return 0 }})

	for i, array := range arrays {
		n, last := array.channels, i == len(arrays)-1
		r, next := weights.take(n*array.inputs), l.rows(n, array.layers[0].past())
		l.sum(sum{
			op: kernel.Linear, out: next, in: l.taps(u, reach{1, 1}),
			bias:   func(o int) float32 { return shifted(0, r[o*array.inputs:], shift, 1) },
			weight: func(o, j int) float32 { return r[o*array.inputs+j] },
		})
		u, shift = next, make([]float64, n)
		a := activated.first(n)

		for j, layer := range array.layers {
			size := n * layer.taps
			w, b, m, v, c := weights.take(n*size), weights.take(n), weights.take(n), weights.take(n*n), weights.take(n)
			l.mirror(u)
			l.activate(layer, sum{
				out: a, other: s, in: l.taps(u, layer.reach).and(l.taps(x, reach{1, 1})),
				bias: func(o int) float32 { return shifted(b[o], w[o*size:], shift, layer.taps) },
				weight: func(o, j int) float32 {
					if j == size {
						return m[o]
					}
					return w[o*size+j]
				},
			})
			past := 0
			if j+1 < len(array.layers) {
				past = array.layers[j+1].past()
			} else if last {
				break
			}
			next := l.rows(n, past)
			l.sum(sum{
				op: kernel.Residual, out: next, other: u, in: l.taps(a, reach{1, 1}),
				weight: func(o, j int) float32 { return v[o*n+j] },
			})
			u = next
			for o := range shift {
				shift[o] += float64(c[o])
			}
		}

		size := n * array.head.taps
		h, e, scale, past := weights.take(array.outputs*size), make([]float32, array.outputs), float32(1), 0
		if array.biased {
			e = weights.take(array.outputs)
		}
		if last {
			scale = weights.take(1)[0]
		} else {
			past = arrays[i+1].head.past()
		}
		l.mirror(s)
		next = l.rows(array.outputs, past)
		l.sum(sum{
			op: kernel.Linear, out: next, in: l.taps(s, array.head),
			bias:   func(o int) float32 { return scale * e[o] },
			weight: func(o, j int) float32 { return scale * h[o*size+j] },
		})
		s = next
	}
	return l.finish(x, s)
}

func zero(int) float32 { return 0 }

// shifted returns a bias, plus what weights make of a constant on each channel.
func shifted(bias float32, weights []float32, shift []float64, taps int) float32 {
	total := float64(bias)
	for j, w := range weights[:len(shift)*taps] {
		total += float64(w) * shift[j/taps]
	}
	return float32(total)
}
