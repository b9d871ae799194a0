package nam

import (
	"bytes"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode"

	"treadle/dsp/internal/nam/namtest"
)

type fields = namtest.Object

// spoilt returns a small capture, with fields of the file and of its first array replaced.
func spoilt(file, array fields) []byte {
	c := wide(4, 2)
	for key, v := range array {
		c.Array(0)[key] = v
	}
	for key, v := range file {
		c.File[key] = v
	}
	return c.Bytes()
}

func firstWeight(text string) []byte {
	before, after, _ := bytes.Cut(spoilt(nil, nil), []byte(`"weights":[`))
	_, after, _ = bytes.Cut(after, []byte(","))
	return slices.Concat(before, []byte(`"weights":[`+text+","), after)
}

func lstmWith(key string, v any) []byte {
	c := namtest.LSTM(1, 2)
	c.File["config"].(fields)[key] = v
	return c.Bytes()
}

// garbage returns the bytes that do allocates.
func garbage(do func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func TestABadCaptureIsRefusedByItsCauseAndTakesNoMemory(t *testing.T) {
	good, weights := spoilt(nil, nil), wide(4, 2).File["weights"].([]float32)
	small, short := wide(2, 1), wide(4, 2)
	short.File["weights"] = weights[1:]
	many := func(n, of int) []int { return slices.Repeat([]int{of}, n) }
	oneArray := func(channels int, dilations []int) []byte {
		return spoilt(fields{"config": fields{"layers": []fields{{
			"input_size": 1, "channels": channels, "head_size": 1, "kernel_size": 3, "activation": "Tanh", "dilations": dilations,
		}}}}, nil)
	}
	for want, data := range map[string][]byte{
		"empty":                              []byte(" \n"),
		"which is JSON":                      []byte("RIFF....WAVE"),
		"gives no version":                   []byte(`{"name": "a preset"}`),
		"cut short":                          good[:len(good)-200],
		"damaged at byte":                    firstWeight("1..2"),
		"over the limit of 16 MB":            make([]byte, MaxBytes+1),
		"holds NaN":                          firstWeight("NaN"),
		"holds Infinity":                     firstWeight("-Infinity"),
		"1e39, which is not a finite":        firstWeight("1e39"),
		"1e999, which is not a finite":       firstWeight("1e999"),
		"null, which is not a finite":        firstWeight("null"),
		"output is not a finite":             spoilt(fields{"weights": slices.Repeat([]float32{1e30}, len(weights))}, nil),
		"has 7 weights, and its config":      spoilt(fields{"weights": weights[:7]}, nil),
		"has 100000 weights":                 spoilt(fields{"weights": many(100000, 0)}, nil),
		`"9.0.0", newer`:                     spoilt(fields{"version": "9.0.0"}, nil),
		`"0.8.0", newer`:                     spoilt(fields{"version": "0.8.0"}, nil),
		`"0.4.0", older`:                     spoilt(fields{"version": "0.4.0"}, nil),
		"not three numbers":                  spoilt(fields{"version": 7}, nil),
		"ConvNet":                            spoilt(fields{"architecture": "ConvNet"}, nil),
		"Linear":                             spoilt(fields{"architecture": "Linear"}, nil),
		"no architecture":                    spoilt(fields{"architecture": nil}, nil),
		"sample_rate is 0":                   spoilt(fields{"sample_rate": 0}, nil),
		"no layer arrays":                    spoilt(fields{"config": nil}, nil),
		"100000 layer arrays, and the limit": spoilt(fields{"config": fields{"layers": many(100000, 0)}}, nil),
		"config.head":                        spoilt(fields{"config": fields{"head": fields{}}}, nil),
		"condition_dsp":                      spoilt(fields{"config": fields{"condition_dsp": fields{}}}, nil),
		"in_channels":                        spoilt(fields{"config": fields{"in_channels": 2}}, nil),
		"gated":                              spoilt(nil, fields{"gated": true}),
		"gating_mode":                        spoilt(nil, fields{"gating_mode": []string{"none", "blended"}}),
		"conv_post_film":                     spoilt(nil, fields{"conv_post_film": fields{"shift": true}}),
		"head1x1":                            spoilt(nil, fields{"head1x1": fields{"active": true}}),
		"inactive layer1x1":                  spoilt(nil, fields{"layer1x1": fields{"active": false}}),
		"groups in layer1x1":                 spoilt(nil, fields{"layer1x1": fields{"groups": 2}}),
		"groups_input of 2":                  spoilt(nil, fields{"groups_input": 2}),
		"bottleneck":                         spoilt(nil, fields{"bottleneck": 2}),
		"slimmable":                          spoilt(nil, fields{"slimmable": fields{"method": "slice"}}),
		`activation "SiLU"`:                  spoilt(nil, fields{"activation": "SiLU"}),
		"negative_slope of 3":                spoilt(nil, fields{"activation": fields{"type": "LeakyReLU", "negative_slope": 3}}),
		"1 kernel_sizes for 2 layers":        spoilt(nil, fields{"kernel_sizes": []int{3}}),
		"input_size of 2, and is fed 1":      spoilt(nil, fields{"input_size": 2}),
		"the head before it 3":               spoilt(nil, fields{"head_size": 3}),
		"channels is 2.5, not a whole":       spoilt(nil, fields{"channels": 2.5}),
		"channels is 129, and the limit":     spoilt(nil, fields{"channels": 129}),
		"dilation is -1, not a whole":        spoilt(nil, fields{"dilations": []int{-1, 1}}),
		"dilation is 1099511627776, and the": spoilt(nil, fields{"dilations": []int64{1 << 40, 1}}),
		"100000 dilations, and the limit":    spoilt(nil, fields{"dilations": many(100000, 1)}),
		"receptive field of 80001 frames":    oneArray(1, many(2, 20000)),
		"width times its receptive field":    oneArray(128, many(1, 20000)),
		"and the limit is 500000":            oneArray(128, many(64, 1)),
		"hidden_size is 4096, and the limit": lstmWith("hidden_size", 4096),
		"num_layers is 0":                    lstmWith("num_layers", 0),
		"input_size other than 1":            lstmWith("input_size", 2),
		"submodel 2: the capture has":        namtest.Container(small, short).Bytes(),
		"SlimmableContainer":                 namtest.Container(small, namtest.Container(small, small)).Bytes(),
		"max_value does not rise":            bytes.Replace(namtest.Container(small, small).Bytes(), []byte(`"max_value":1`), []byte(`"max_value":0`), 1),
	} {
		var err error
		taken := garbage(func() { _, err = Read(data) })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got: %v", want, err)
		}
		if taken > 100<<10 {
			t.Errorf("refusing %q took %d bytes", want, taken)
		}
	}
}

func TestReadingLeavesLittleGarbage(t *testing.T) {
	data := namtest.Container(namtest.A2(3), namtest.A2(8)).Bytes()
	if taken := garbage(func() { _, _ = Read(data) }); taken > 1<<20 {
		t.Errorf("an A2 capture took %d bytes", taken)
	}
}

func TestAContainerGivesItsModelsAndWhatItSaysOfItself(t *testing.T) {
	lite, full := wide(2, 1), wide(4, 2)
	lite.File["metadata"] = fields{"loudness": -24}
	delete(full.File, "sample_rate")
	file := namtest.Container(lite, full)
	file.File["sample_rate"] = 44100.0
	file.File["metadata"] = fields{
		"name": "Plexi \"[crunch]\",\n\x1b[2J né", "modeled_by": nil, "gear_type": 7, "loudness": -20, "input_level_dbu": 12.5,
		"date": fields{"year": 2026, "month": 5, "day": 4},
	}
	c, err := Read(append([]byte("\ufeff"), file.Bytes()...))
	if err != nil {
		t.Fatal(err)
	}
	if c.Lite.Kind != "WaveNet 2+1" || *c.Lite.Loudness != -24 || c.Lite.Rate != 48000 {
		t.Errorf("the lite model is %+v", c.Lite)
	}
	if c.Full.Kind != "WaveNet 4+2" || *c.Full.Loudness != -20 || c.Full.Rate != 44100 {
		t.Errorf("the full model is %+v", c.Full)
	}
	if c.Name != `Plexi "[crunch]", [2J né` || c.Author+c.Gear != "" || c.Date != "2026-05-04" || *c.InputDBu != 12.5 || c.OutputDBu != nil {
		t.Errorf("the metadata is %+v", c.Metadata)
	}
	if old := read(t, full); old.Full.Rate != 48000 || old.Full.Loudness != nil || old.Lite != old.Full {
		t.Errorf("a file with no rate or loudness is %+v", old.Full)
	}
}

func FuzzRead(f *testing.F) {
	tiny := namtest.WaveNet(namtest.Array{
		Channels: 1, Taps: []int{2, 1}, Dilations: []int{3, 1}, Activations: []string{"LeakyReLU", "Tanh"}, HeadTaps: 2, HeadDilation: 1,
	})
	tiny.File["metadata"] = fields{"name": "a\\\"b", "loudness": -20}
	for _, c := range []namtest.Capture{tiny, wide(2, 1), namtest.LSTM(1, 1), namtest.Container(tiny, namtest.LSTM(2, 1))} {
		f.Add(c.Bytes())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := Read(data)
		if err != nil {
			if text := err.Error(); len(text) > 300 || strings.ContainsFunc(text, unicode.IsControl) {
				t.Fatalf("the error is not one short line: %q", text)
			}
			return
		}
		for _, model := range []*Model{c.Full, c.Lite} {
			x := namtest.Riff(200, 48000)
			whole, cut := played(model.NewPlayer(), x, always(64)), played(model.NewPlayer(), x, always(23))
			if !slices.EqualFunc(whole, cut, func(a, b float32) bool { return a == b || math.IsNaN(float64(a)) }) {
				t.Fatal("the output depends on the buffer size")
			}
		}
	})
}
