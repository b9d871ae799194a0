package circuit_test

import (
	"math"
	"math/cmplx"
	"testing"

	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/schematics"
	"treadle/dsp/internal/circuit/spice"
)

type setup struct {
	name   string
	design circuit.Design
	travel float64
	rate   float64
}

func (s setup) netlist() string { return spice.Netlist(s.design, schematics.Wiper(s.travel)) }

func (s setup) both(t *testing.T, x []float64) (ours, theirs []float64) {
	t.Helper()
	theirs, err := spice.Play(s.netlist(), x, s.rate)
	if err != nil {
		t.Fatal(err)
	}
	return newRig(s.design, s.rate, s.travel).play(x), theirs
}

// booster is a fourth circuit, with one transistor and a lone diode, that the solver was not written for.
type booster struct{}

func (booster) Draw(s *circuit.Schematic) {
	const base, collector, emitter = circuit.First, circuit.First + 1, circuit.First + 2
	s.Capacitor(circuit.In, base, 4.7e-9)
	s.Resistor(circuit.Battery, base, 470e3)
	s.Resistor(base, circuit.Ground, 100e3)
	s.NPN(collector, base, emitter, circuit.Model{Saturation: 20e-15, Beta: 200, ReverseBeta: 4})
	s.Resistor(circuit.Battery, collector, 10e3)
	s.Resistor(emitter, circuit.Ground, 2.2e3)
	s.Capacitor(collector, circuit.Out, 100e-9)
	s.Diode(circuit.Out, circuit.Ground, circuit.Model{Saturation: 2.52e-9, Emission: 1.752})
	s.Resistor(circuit.Out, circuit.Ground, 100e3)
}

func TestSoftPlayingHasNgspicesResponse(t *testing.T) {
	for _, s := range []setup{
		{"Cry Baby at the heel", gcb95, 0, 48000},
		{"Cry Baby at the toe", gcb95, 1, 48000},
		{"V847 halfway", v847, 0.5, 44100},
		{"the least of every part", leastWah, 0.3, 96000},
		{"the most of every part", mostWah, 0.7, 48000},
		{"silicon at full", silicon(1, 10), 0, 48000},
		{"germanium rolled back", germanium(0.5, 100), 0, 44100},
		{"a bright screamer at full", &screamer{Amount: 1, Tone: 1}, 0, 48000},
		{"a dark screamer at its cleanest", &screamer{}, 0, 44100},
		{"a fourth circuit", booster{}, 0, 48000},
	} {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			want, err := spice.Response(s.netlist())
			if err != nil || len(want) < 100 {
				t.Fatal(len(want), err)
			}
			const tap = 1e-4
			x := make([]float64, int(s.rate/2))
			x[0] = tap
			y := newRig(s.design, s.rate, s.travel).play(x)
			drawn := circuit.Response(s.design, 4*s.rate, schematics.Wiper(s.travel))
			var squares, worst float64
			for _, p := range want {
				var sum complex128
				turn := cmplx.Rect(1, -2*math.Pi*p.Hz/s.rate)
				for i := range y {
					sum = sum*turn + complex(y[len(y)-1-i]/tap, 0)
				}
				miss := decibels(cmplx.Abs(sum)) - p.DB
				squares, worst = squares+miss*miss, max(worst, math.Abs(miss))
				if db := decibels(cmplx.Abs(drawn(p.Hz))); !(math.Abs(db-p.DB) < 0.1) {
					t.Fatalf("the curve is %.2f dB at %.0f Hz, and ngspice's %.2f", db, p.Hz, p.DB)
				}
			}
			t.Logf("%.2f dB RMS, %.2f at worst", math.Sqrt(squares/float64(len(want))), worst)
			if !(worst <= 0.5) {
				t.Errorf("it is %.2f dB from ngspice", worst)
			}
		})
	}
}

func TestAStrumSoundsAsInNgspice(t *testing.T) {
	for _, s := range []setup{
		{"wah", gcb95, 0.3, 44100},
		{"silicon", silicon(1, 10), 0, 48000},
		{"germanium", germanium(0.8, 40), 0, 44100},
		{"screamer", &screamer{Amount: 0.8, Tone: 0.7}, 0, 48000},
	} {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			ours, theirs := s.both(t, strum(12288, s.rate))
			db, _ := spice.Distance(ours, theirs, s.rate)
			if t.Logf("%.2f dB", db); !(db <= 1) {
				t.Errorf("it is %.2f dB from ngspice in third-octave bands", db)
			}
		})
	}
}

func TestAHardNoteHasNgspicesHarmonics(t *testing.T) {
	for _, c := range []struct {
		setup
		hz    int
		volts float64
	}{
		{setup{"a wah growls at its peak", gcb95, 0.4, 48000}, 820, 0.6},
		{setup{"silicon", silicon(0.8, 10), 0, 48000}, 440, 0.2},
		{setup{"germanium", germanium(1, 10), 0, 48000}, 220, 0.1},
		{setup{"screamer", &screamer{Amount: 1, Tone: 0.5}, 0, 48000}, 440, 0.3},
		{setup{"a fourth circuit", booster{}, 0, 48000}, 600, 0.8},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			ours, theirs := c.both(t, faded(tone(float64(c.hz), c.volts, 6000)))
			got, want := spectrum(ours[3000:5400]), spectrum(theirs[3000:5400]) // 20 Hz to a bin
			strong, worst := 0, 0.0
			for hz := c.hz; hz <= 5000; hz += c.hz {
				if level := cmplx.Abs(want[hz/20]); decibels(level/cmplx.Abs(want[c.hz/20])) > -45 {
					strong, worst = strong+1, max(worst, math.Abs(decibels(cmplx.Abs(got[hz/20])/level)))
				}
			}
			if t.Logf("%d harmonics within %.2f dB", strong, worst); strong < 3 || !(worst <= 1.5) {
				t.Errorf("of %d strong harmonics, one is %.2f dB from ngspice's", strong, worst)
			}
		})
	}
}

// Helmut Keller's figures (GITEC, 2023) are from real pedals, so they judge the schematic too.
func TestTheCryBabyPeaksWhereKellersDoes(t *testing.T) {
	for _, want := range []struct{ travel, hz, db, semitones float64 }{{0, 400, 20.8, 0.5}, {1, 2500, 19.2, 2.5}} {
		gain := circuit.Response(gcb95, 48000, schematics.Wiper(want.travel))
		top, db := 0.0, 0.0
		for hz := 200.0; hz < 5000; hz *= 1.002 {
			if level := decibels(cmplx.Abs(gain(hz))); level > db {
				top, db = hz, level
			}
		}
		if t.Logf("%+.1f dB at %.0f Hz", db, top); math.Abs(db-want.db) > 0.5 || math.Abs(12*math.Log2(top/want.hz)) > want.semitones {
			t.Errorf("the peak is %+.1f dB at %.0f Hz, and Keller's %+.1f dB at %.0f Hz", db, top, want.db, want.hz)
		}
	}
}

func TestAHighNoteHardlyAliases(t *testing.T) {
	for _, c := range []struct {
		design circuit.Design
		most   float64
	}{{&screamer{Amount: 1, Tone: 1}, -60}, {silicon(1, 10), -32}, {germanium(1, 10), -32}} {
		for _, rate := range []float64{48000, 44100} {
			n := int(rate / 5) // 5 Hz to a bin
			y := newRig(c.design, rate, 0).play(tone(1245*48000/rate, 0.3, 3*n))[2*n:]
			for i := range y {
				y[i] *= math.Pow(math.Sin(math.Pi*float64(i)/float64(n)), 6)
			}
			var stray, all float64
			for bin, z := range spectrum(y) {
				power := real(z)*real(z) + imag(z)*imag(z)
				if all += power; bin < 12000/5 && math.Abs(math.Remainder(5*float64(bin), 1245)) > 40 {
					stray += power
				}
			}
			db := 10 * math.Log10(stray/all)
			if t.Logf("%+v at %.0f Hz: %.1f dB", c.design, rate, db); !(db <= c.most) {
				t.Errorf("%+v at %.0f Hz aliases at %.1f dB", c.design, rate, db)
			}
		}
	}
}
