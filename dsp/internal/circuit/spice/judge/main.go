// Judge prints how far Treadle's circuits and guitarix's are from ngspice, for `make bench`.
// Its argument is the program that plays a plugin, and it reads a guitar at 48 kHz as raw floats.
package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"os/exec"
	"strings"

	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/schematics"
	"treadle/dsp/internal/circuit/spice"
	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

const (
	rate    = 48000
	frames  = 2 * rate
	halfway = 0.5
)

// A contest lets guitarix's knobs, whose tapers are not ours, take their nearest
// places out of a grid: ports has a verb for each, and knobs has their ranges.
type contest struct {
	name, set     string
	design        circuit.Design
	plugin, ports string
	knobs         [][2]float64
}

var contests = []contest{
	{"wah", "wah.enabled=true, wah.model=circuit", &schematics.GCB95, "gx_gcb_95", "out in 0 %g", [][2]float64{{0, 1}}},
	{"silicon fuzz", "fuzz.enabled=true", &schematics.Fuzz{Amount: 0.8, SourceKohm: 10}, "gx_fuzzface", "out in %g %g", [][2]float64{{0, 1}, {0.1, 1}}},
	{
		"germanium fuzz", "fuzz.enabled=true, fuzz.transistors=germanium",
		&schematics.Fuzz{Transistors: schematics.Germanium, Amount: 0.8, SourceKohm: 10}, "gx_fuzzface", "out in %g %g", [][2]float64{{0, 1}, {0.1, 1}},
	},
	{"screamer", "drive.enabled=true", &schematics.Screamer{Amount: 0.5, Tone: 0.5}, "gxts9", "0 %g %g out in 1", [][2]float64{{100, 1000}, {0, 1}}},
}

func main() {
	raw, err := io.ReadAll(io.LimitReader(os.Stdin, 4*frames))
	if err != nil || len(os.Args) != 2 || len(raw) < 4*frames {
		log.Fatal("usage: judge PEER <GUITAR, with two seconds of guitar")
	}
	guitar := decode(raw)
	for i := range 480 {
		guitar[i] *= float32(i) / 480
		guitar[frames-1-i] *= float32(i) / 480
	}
	fmt.Println("From ngspice, in third-octave bands; guitarix at its nearest knobs and level:")
	for _, c := range contests {
		want, err := spice.Play(spice.Netlist(c.design, schematics.Wiper(halfway)), widen(guitar), rate)
		if err != nil {
			log.Fatal(err)
		}
		take := trial.Take{Set: c.set, Foot: pedalboard.Foot{Position: halfway}}
		ours, _ := spice.Distance(widen(take.Play(guitar)[0]), want, rate)
		fmt.Printf("%-14s %5.2f dB   %-12s %5.2f dB\n", c.name, ours, c.plugin, c.nearest(guitar, want))
	}
}

// nearest tries every place of the knobs that are not yet placed.
func (c contest) nearest(guitar []float32, want []float64, placed ...any) float64 {
	if len(placed) == len(c.knobs) {
		rms, mean := spice.Distance(widen(c.play(guitar, placed)), want, rate)
		return math.Sqrt(rms*rms - mean*mean)
	}
	steps, knob, least := 10, c.knobs[len(placed)], math.Inf(1)
	if len(c.knobs) == 1 {
		steps = 100
	}
	for step := range steps + 1 {
		if db := c.nearest(guitar, want, append(placed, knob[0]+(knob[1]-knob[0])*float64(step)/float64(steps))...); db < least {
			least = db
		}
	}
	return least
}

func (c contest) play(guitar []float32, knobs []any) []float32 {
	library := fmt.Sprintf("/usr/lib/lv2/%s.lv2/%[1]s.so", c.plugin)
	peer := exec.Command(os.Args[1], append([]string{"play", library}, strings.Fields(fmt.Sprintf(c.ports, knobs...))...)...)
	raw, _ := binary.Append(nil, binary.NativeEndian, guitar) // floats always fit
	peer.Stdin, peer.Stderr = bytes.NewReader(raw), os.Stderr
	played, err := peer.Output()
	if err != nil {
		log.Fatal(err)
	}
	return decode(played)
}

func decode(raw []byte) []float32 {
	x := make([]float32, len(raw)/4)
	for i := range x {
		x[i] = math.Float32frombits(binary.NativeEndian.Uint32(raw[4*i:]))
	}
	return x
}

func widen(x []float32) []float64 {
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = float64(v)
	}
	return y
}
