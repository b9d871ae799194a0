package namtest

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A signal is each channel's frames.
type signal = [][]float64

func silenceThen(frames int, x []float32) []float64 {
	padded := make([]float64, frames)
	for _, sample := range x {
		padded = append(padded, float64(sample))
	}
	return padded
}

// convolve takes w[out][in × taps], whose last tap meets the newest frame.
func convolve(w [][]float64, bias []float64, u signal, dilation int) signal {
	y, taps := make(signal, len(w)), len(w[0])/len(u)
	for o := range y {
		y[o] = slices.Repeat(bias[o:o+1], len(u[0]))
		for j, weight := range w[o] {
			if delay := (taps - 1 - j%taps) * dilation; delay < len(y[o]) {
				addScaled(y[o][delay:], u[j/taps], weight)
			}
		}
	}
	return y
}

// addScaled is most of the work, and the race detector would make it minutes.
//
//go:norace
func addScaled(to, from []float64, by float64) {
	for t := range to {
		to[t] += by * from[t]
	}
}

var activations = map[string]func(float64) float64{
	"Tanh":      math.Tanh,
	"ReLU":      func(z float64) float64 { return max(z, 0) },
	"LeakyReLU": func(z float64) float64 { return max(z, 0) + 0.02*min(z, 0) },
	"Hardtanh":  func(z float64) float64 { return max(-1, min(z, 1)) },
	"Softsign":  func(z float64) float64 { return z / (1 + math.Abs(z)) },
}

// WaveNet invents one of any shape.
func WaveNet(arrays ...Array) Capture {
	t := trainer{dice: rand.New(rand.NewPCG(1, uint64(arrays[0].Channels)))}
	var (
		configs []Object
		x       []float64
		u, s    signal
		steps   []func()
		field   int
	)
	inputs := 1
	for i, a := range arrays {
		n, outputs := a.Channels, 1
		if i+1 < len(arrays) {
			outputs = arrays[i+1].Channels
		}
		r := t.matrix(n, inputs, 2)
		steps = append(steps, func() { u = convolve(r, make([]float64, n), u, 1) })
		var named []any
		for j, dilation := range a.Dilations {
			w, b, m, v, c := t.matrix(n, n*a.Taps[j], 0.7), t.vector(n, 0.3), t.vector(n, 1), t.matrix(n, n, 0.4), t.vector(n, 0.1)
			name := a.Activations[j%len(a.Activations)]
			named = append(named, Object{"type": name, "negative_slope": 0.02})
			field += (a.Taps[j] - 1) * dilation
			steps = append(steps, func() {
				z, activation := convolve(w, b, u, dilation), activations[name]
				for o := range z {
					for t := range x {
						z[o][t] = activation(z[o][t] + m[o]*x[t])
					}
					addScaled(s[o], z[o], 1)
				}
				for o, mixed := range convolve(v, c, z, 1) {
					addScaled(u[o], mixed, 1)
				}
			})
		}
		h, e := t.matrix(outputs, n*max(a.HeadTaps, 1), 1), make([]float64, outputs)
		if a.Biased {
			e = t.vector(outputs, 0.3)
		}
		field += max(a.HeadTaps-1, 0) * a.HeadDilation
		steps = append(steps, func() { s = convolve(h, e, s, a.HeadDilation) })

		config := Object{"input_size": inputs, "condition_size": 1, "channels": n, "dilations": slices.Clone(a.Dilations)}
		if a.HeadTaps == 0 {
			config["kernel_size"], config["activation"], config["gated"] = a.Taps[0], a.Activations[0], false
			config["head_size"], config["head_bias"] = outputs, a.Biased
		} else {
			config["kernel_sizes"], config["activation"] = a.Taps, named
			config["head"] = Object{"out_channels": outputs, "kernel_size": a.HeadTaps, "head_dilation": a.HeadDilation, "bias": a.Biased}
		}
		configs, inputs = append(configs, config), n
	}
	// The last weight overrides head_scale.
	const scale = 1.0 / 64
	config := Object{"layers": configs, "head": nil, "head_scale": 0.5}
	return Capture{file("WaveNet", config, append(t.weights, scale)), func(in []float32) []float64 {
		x = silenceThen(field, in)
		u, s = signal{x}, make(signal, arrays[0].Channels)
		for o := range s {
			s[o] = make([]float64, len(x))
		}
		for _, step := range steps {
			step()
		}
		return convolve(signal{{scale}}, []float64{0}, s, 1)[0][field:]
	}}
}

// LSTM invents one. It says that its rate is 8 kHz, so that it is quick to prewarm.
func LSTM(depth, cells int) Capture {
	t := trainer{dice: rand.New(rand.NewPCG(2, uint64(cells)))}
	type layer struct {
		w       [][]float64
		b, h, c []float64
	}
	layers, inputs := make([]layer, depth), 1
	for i := range layers {
		layers[i] = layer{t.matrix(4*cells, inputs+cells, 1.5), t.vector(4*cells, 0.3), t.vector(cells, 0.1), t.vector(cells, 0.1)}
		inputs = cells
	}
	head, e := t.vector(cells, 0.5), t.vector(1, 0.1)
	f := file("LSTM", Object{"input_size": 1, "hidden_size": cells, "num_layers": depth}, t.weights)
	f["sample_rate"] = 8000
	logistic := func(z float64) float64 { return 1 / (1 + math.Exp(-z)) }
	return Capture{f, func(in []float32) []float64 {
		warm := 64
		if rate, ok := f["sample_rate"].(int); ok {
			warm = (rate/2 + 63) / 64 * 64
		}
		y, now := silenceThen(warm, in), slices.Clone(layers)
		for i := range now {
			now[i].h, now[i].c = slices.Clone(now[i].h), slices.Clone(now[i].c)
		}
		for t := range y {
			u := y[t : t+1]
			for _, l := range now {
				sources := slices.Concat(u, l.h)
				z := func(gate, cell int) float64 { return l.b[gate*cells+cell] + dot(l.w[gate*cells+cell], sources) }
				for k := range cells {
					l.c[k] = logistic(z(1, k))*l.c[k] + logistic(z(0, k))*math.Tanh(z(2, k))
					l.h[k] = logistic(z(3, k)) * math.Tanh(l.c[k])
				}
				u = l.h
			}
			y[t] = dot(head, u) + e[0]
		}
		return y[warm:]
	}}
}

//go:norace
func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
