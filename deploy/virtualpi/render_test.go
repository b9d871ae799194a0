//go:build virtualpi

package virtualpi

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// toleranceDB bounds the largest difference from this machine's render, against
// that render's peak. It leaves room for arm64's fused multiply-adds.
// The pitch shifter needs more, as it steers by its own sums.
func toleranceDB(preset string) float64 {
	if preset == "octave-bend" {
		return -70
	}
	return -100
}

// foot is a MIDI file, at 1 ms a tick, that rocks the treadle for 2 seconds. On
// the way it switches to volume and back, and to bypass and back.
func foot() []byte {
	track := []byte{0, 0xB0, 80, 127}
	switches := map[int][]byte{50: {80, 0}, 65: {80, 127}, 80: {81, 127}, 85: {81, 0}}
	for step := range 100 {
		track = append(track, 20, 0xB0, 11, byte(63.5-63.5*math.Cos(float64(step)/6)))
		if cc, ok := switches[step]; ok {
			track = append(track, 0, 0xB0, cc[0], cc[1])
		}
	}
	return midiFile(track)
}

func midiFile(track []byte) []byte {
	track = append(track, 0, 0xFF, 0x2F, 0)
	header := []byte("MThd\x00\x00\x00\x06\x00\x00\x00\x01\x01\xF4MTrk")
	return append(binary.BigEndian.AppendUint32(header, uint32(len(track))), track...)
}

// notes is a mono WAV file of 2 seconds: four decaying notes, rich in harmonics.
func notes(hz, tilt float64) []byte {
	samples := make([]float32, 2*rate)
	for i := range samples {
		since := float64(i%(rate/2)) / rate
		for k := 1.0; k <= 20; k++ {
			samples[i] += float32(0.25 / k * math.Exp(-since*(3+tilt*k)) * math.Sin(2*math.Pi*hz*k*since))
		}
	}
	le := binary.LittleEndian
	wav := le.AppendUint32([]byte("RIFF"), uint32(36+4*len(samples)))
	wav = append(wav, "WAVEfmt \x10\x00\x00\x00\x03\x00\x01\x00"...)
	wav = le.AppendUint32(le.AppendUint32(wav, rate), 4*rate)
	wav = le.AppendUint32(append(wav, "\x04\x00\x20\x00data"...), uint32(4*len(samples)))
	return append(wav, floatBytes(samples)...)
}

func TestARMRendersAsThisMachineDoes(t *testing.T) {
	dir, cache := t.TempDir(), fromMake(t, "CACHE")
	in := func(name string) string { return filepath.Join(dir, name) }
	for name, data := range map[string][]byte{"guitar.wav": notes(110, 0.5), "voice.wav": notes(150, 2), "foot.mid": foot()} {
		if err := os.WriteFile(in(name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	render := func(t *testing.T, preset string, program ...string) []float32 {
		out := filepath.Join(t.TempDir(), "out.wav")
		onLaptop(t, program[0], append(program[1:], "render", in("guitar.wav"), out,
			"--preset", preset, "--midi", in("foot.mid"), "--voice", in("voice.wav"))...)
		wav, err := os.ReadFile(out)
		_, data, _ := bytes.Cut(wav, []byte("data"))
		if err != nil || len(data) != 4+4*2*rate {
			t.Fatalf("%s rendered %d bytes: %v", program, len(data), err)
		}
		return floats(data[4:])
	}

	var presets []struct{ Name string }
	if err := json.Unmarshal([]byte(onLaptop(t, treadle, "preset", "list", "--json", "--state", dir)), &presets); err != nil || len(presets) == 0 {
		t.Fatalf("no presets: %v", err)
	}
	var last []float32
	for _, preset := range presets {
		t.Run(preset.Name, func(t *testing.T) {
			want := render(t, preset.Name, treadle)
			if slices.Equal(want, last) {
				t.Error("it sounds just like the preset before, so the comparison shows nothing")
			}
			last = want
			t.Parallel()
			for arch, qemu := range map[string]string{"arm64": "qemu-aarch64-static", "armhf": "qemu-arm-static"} {
				got := render(t, preset.Name, qemu, "-L", cache+"/sysroot-bookworm-"+arch, treadle+"-"+arch)
				var peak, apart float64
				for i := range want {
					peak = max(peak, math.Abs(float64(want[i])))
					apart = max(apart, math.Abs(float64(want[i]-got[i])))
				}
				db := 20 * math.Log10(apart/peak)
				t.Logf("%s differs by %.1f dB", arch, db)
				if peak < 0.01 || math.IsNaN(db) || db > toleranceDB(preset.Name) {
					t.Errorf("%s: want a peak above 0.01, not %.3f, and a difference below %g dB", arch, peak, toleranceDB(preset.Name))
				}
			}
		})
	}
}
