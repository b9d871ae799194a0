package nam

import (
	"bytes"
	"fmt"

	"treadle/dsp/internal/kernel"
)

// An array is a run of a WaveNet's layers that have the same width.
type array struct {
	inputs, channels int
	layers           []layer
	head             reach
	outputs          int // of the head
	biased           bool
}

// reach is the shape of a dilated convolution.
type reach struct{ taps, dilation int }

// past is how many frames before the present it needs.
func (r reach) past() int { return (r.taps - 1) * r.dilation }

type layer struct {
	reach
	activation kernel.Op
	slope      float32
}

// readArrays reads a WaveNet's config, and checks that its parts join.
func readArrays(config object) ([]array, error) {
	for _, key := range []string{"head", "condition_dsp", "slimmable"} {
		if !config.get(key).absent() {
			return nil, rare("config." + key)
		}
	}
	if !isOne(config.get("in_channels")) {
		return nil, rare("in_channels other than 1")
	}
	texts, err := list(config.get("layers"), "layer arrays", maxStack)
	if err != nil {
		return nil, err
	}
	arrays := make([]array, len(texts))
	before := array{channels: 1}
	for i, text := range texts {
		a, err := readArray(text.object())
		if err != nil {
			return nil, err
		}
		if a.inputs != before.channels {
			return nil, fmt.Errorf("layer array %d has an input_size of %d, and is fed %d: %s", i+1, a.inputs, before.channels, exportAgain)
		}
		if i > 0 && a.channels != before.outputs {
			return nil, fmt.Errorf("layer array %d has %d channels, and the head before it %d: %s", i+1, a.channels, before.outputs, exportAgain)
		}
		arrays[i], before = a, a
	}
	if before.outputs != 1 {
		return nil, rare(fmt.Sprintf("a head of %d outputs", before.outputs))
	}
	return arrays, nil
}

func readArray(o object) (a array, err error) {
	// whole keeps the first error.
	whole := func(v value, what string, most int) int {
		n, bad := v.whole(what, most)
		if err == nil {
			err = bad
		}
		return n
	}
	a.channels = whole(o.get("channels"), "width in channels", maxChannels)
	a.inputs = whole(o.get("input_size"), "input_size", maxChannels)
	if err != nil {
		return a, err
	}
	if feature := rareFeature(o, a.channels); feature != "" {
		return a, rare(feature)
	}
	a.head = reach{1, 1}
	if head := o.get("head").object(); head == nil {
		a.outputs, a.biased = whole(o.get("head_size"), "head_size", maxChannels), o.get("head_bias").isTrue()
	} else {
		a.outputs, a.biased = whole(head.get("out_channels"), "out_channels", maxChannels), head.get("bias").isTrue()
		a.head.taps = whole(head.get("kernel_size"), "head's kernel_size", maxTaps)
		if dilation := head.get("head_dilation"); !dilation.absent() {
			a.head.dilation = whole(dilation, "head_dilation", maxField)
		}
	}
	if err != nil {
		return a, err
	}

	dilations, err := list(o.get("dilations"), "dilations", maxLayers)
	if err != nil {
		return a, err
	}
	sizes := o.get("kernel_sizes")
	if sizes.absent() {
		sizes = o.get("kernel_size")
	}
	taps, err := perLayer(sizes, "kernel_sizes", len(dilations))
	if err != nil {
		return a, err
	}
	activations, err := perLayer(o.get("activation"), "activations", len(dilations))
	a.layers = make([]layer, len(dilations))
	for i := 0; i < len(a.layers) && err == nil; i++ {
		l := &a.layers[i]
		l.activation, l.slope, err = readActivation(activations[i])
		l.reach = reach{whole(taps[i], "kernel_size", maxTaps), whole(dilations[i], "dilation", maxField)}
	}
	return a, err
}

// perLayer spreads a setting, which is a list or the same for all, over layers.
func perLayer(v value, what string, layers int) ([]value, error) {
	if !v.isList() {
		each := make([]value, layers)
		for i := range each {
			each[i] = v
		}
		return each, nil
	}
	if n := v.count(); n != layers {
		return nil, fmt.Errorf("the capture has %d %s for %d layers: %s", n, what, layers, exportAgain)
	}
	return list(v, what, layers)
}

func readActivation(v value) (op kernel.Op, slope float32, err error) {
	o := v.object()
	if o != nil {
		v = o.get("type")
	}
	switch {
	case v.is("Tanh"):
		return kernel.Tanh, 0, nil
	case v.is("Hardtanh"):
		return kernel.Hardtanh, 0, nil
	case v.is("Softsign"):
		return kernel.Softsign, 0, nil
	case v.is("ReLU"):
		return kernel.Leaky, 0, nil
	case v.is("LeakyReLU"):
		given := o.get("negative_slope")
		if given.absent() {
			return kernel.Leaky, 0.01, nil
		}
		if slope, ok := given.number(); ok && slope >= -1 && slope <= 1 {
			return kernel.Leaky, kernel.Audible(float32(slope)), nil
		}
		return 0, 0, rare("a negative_slope of " + given.String())
	case v.absent():
		return 0, 0, fmt.Errorf("the capture gives no activation: %s", exportAgain)
	}
	return 0, 0, rare("the activation " + v.String())
}

// rareFeature names what an array uses that only test files do. Ordinary A2
// captures carry most of these keys, switched off.
func rareFeature(o object, channels int) string {
	for i := 0; i < len(o); i += 2 {
		key, v := o[i], o[i+1]
		var used bool
		switch {
		case v.absent():
		case key.is("gated"), key.is("slimmable"):
			used = !v.isFalse()
		case key.is("gating_mode"):
			used = !v.isList() && !v.is("none")
			for mode := range v.parts() {
				used = used || !mode.is("none")
			}
		case key.is("head1x1"), bytes.HasSuffix(key, []byte(`_film"`)):
			used = v.isTrue() || v.object() != nil && !v.object().get("active").isFalse()
		case key.is("layer1x1"):
			if v.object().get("active").isFalse() {
				return "an inactive layer1x1"
			}
			if !isOne(v.object().get("groups")) {
				return "groups in layer1x1"
			}
		case key.is("condition_size"), key.is("groups_input"), key.is("groups_input_mixin"):
			if !isOne(v) {
				return fmt.Sprintf("a %s of %s", key.text(), v)
			}
		case key.is("bottleneck"):
			n, _ := v.number()
			used = n != float64(channels)
		}
		if used {
			return key.String()
		}
	}
	return ""
}

// isOne says whether a count that is 1 by default is 1.
func isOne(v value) bool {
	n, _ := v.number()
	return v.absent() || n == 1
}
