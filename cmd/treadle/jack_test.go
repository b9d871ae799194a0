//go:build cgo && linux

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"treadle/board/health"
	"treadle/firmware/remote"
)

// The guitar is a drone of equal partials, so the output's spectrum is the
// pedal's frequency response.
const (
	droneStep, droneTop = 50.0, 4000.0 // Hz
	dronePartial        = 0.002
)

func jackDrone(frames int) []float32 {
	cycle := make([]float32, jackRate/droneStep)
	for k := 1.0; k*droneStep <= droneTop; k++ {
		for i := range cycle {
			// Schroeder's phases keep the peaks low, well clear of the limiter.
			cycle[i] += float32(dronePartial * math.Sin(2*math.Pi*k*float64(i)/float64(len(cycle))+math.Pi*k*k*droneStep/droneTop))
		}
	}
	return slices.Repeat(cycle, frames/len(cycle))
}

// jackResponse gives the frequency that the pedal favours most, and its
// greatest and least gain.
func jackResponse(window []jackFrame) (peakHz, most, least float64) {
	least = math.Inf(1)
	for hz := droneStep; hz <= droneTop; hz += droneStep {
		gain := jackAmplitude(window, hz) / dronePartial
		if least = min(least, gain); gain > most {
			peakHz, most = hz, gain
		}
	}
	return peakHz, most, least
}

func (j *jackRig) hearWah(lowHz, highHz float64) {
	j.t.Helper()
	j.hear(fmt.Sprintf("a resonance from %.0f to %.0f Hz", lowHz, highHz), func(w []jackFrame) string {
		if hz, most, least := jackResponse(w); hz < lowHz || hz > highHz || most < 1 || most < 10*least {
			return fmt.Sprintf("the gain is %.2f at %.0f Hz, and %.2f at least", most, hz, least)
		}
		return ""
	})
}

func (j *jackRig) hearFlat(gain float64) {
	j.t.Helper()
	j.hear(fmt.Sprintf("a flat gain of %.3f", gain), func(w []jackFrame) string {
		if _, most, least := jackResponse(w); most > gain+0.002 || least < gain-0.002 {
			return fmt.Sprintf("the gain runs from %.3f to %.3f", least, most)
		}
		return ""
	})
}

func TestAFootWorksTheRealAudioStream(t *testing.T) {
	j := newJackRig(newRig(t))
	guitar := jackDrone(jackRate)
	j.play(guitar, make([]float32, len(guitar)))
	j.start("--audio", "card")
	if s := j.await("sound", playing); s.Audio.Device != "card" || s.Audio.Rate != jackRate || s.Audio.Buffer != jackPeriod || s.Audio.LatencyMS != 5.33 {
		t.Errorf("the status says %+v", s.Audio)
	}
	const treadle, toeSwitch, bypass = 11, 80, 81

	// The V847's resonance climbs from 400 to 2500 Hz, in equal ratios.
	for _, position := range []byte{0, 127, 64} {
		j.midi(0xB0, treadle, position)
		hz := 400 * math.Pow(2500.0/400, float64(position)/127)
		j.hearWah(hz-droneStep, hz+droneStep)
	}
	// In volume mode the wah is out, and the gain is the square of the position.
	j.midi(0xB0, toeSwitch, 0)
	j.hearFlat(64.0 / 127 * 64 / 127)
	for _, position := range []byte{127, 32, 0} {
		j.midi(0xB0, treadle, position)
		j.hearFlat(math.Pow(float64(position)/127, 2))
	}
	j.midi(0xB0, toeSwitch, 127)
	j.hearWah(350, 450)

	// A loop of two JACK clients is one period long, so any more is the pedal's.
	j.midi(0xB0, bypass, 127)
	j.hear("the guitar on both outputs, bit for bit, with no delay added", func(w []jackFrame) string {
		for _, f := range w {
			if want := guitar[(int(f.At)+len(guitar)-jackPeriod)%len(guitar)]; f.Left != want || f.Right != want {
				return fmt.Sprintf("%+v, want %v", f, want)
			}
		}
		return ""
	})
	if log := j.log.String(); strings.Contains(log, "ALSA lib") || strings.Contains(log, "Jack") {
		t.Errorf("the libraries' noise got through:\n%s", log)
	}
}

func TestTheWahFollowsAVoiceThatIsNeverHeard(t *testing.T) {
	j := newJackRig(newRig(t))
	// "Wa" twice: first over the guitar, then while it rests.
	j.play(append(jackDrone(jackRate), make([]float32, jackRate)...), slices.Repeat(sungWa(), 2))
	j.start("--audio", "card", "--voice-input", "2", "--preset", "wahwactor", "--set", "wah.min_hz=400", "--set", "wah.max_hz=2500")
	j.await("sound", playing)
	during := func(what string, from, to float32, complain func([]jackFrame) string) {
		t.Helper()
		j.hear(what, func(w []jackFrame) string {
			if start := w[0].At / jackRate; start < from || start+0.1 > to {
				return "its turn has not come, or it was wrong each time"
			}
			return complain(w)
		})
	}
	sweepWithin := func(low, high float64) func([]jackFrame) string {
		return func(w []jackFrame) string {
			hz, most, _ := jackResponse(w)
			if sweep := math.Log(hz/400) / math.Log(2500.0/400); sweep < low || sweep > high || most < 0.5 {
				t.Logf("the gain is %.2f at %.0f Hz, a sweep of %.2f", most, hz, sweep)
				return "the sweep is elsewhere"
			}
			return ""
		}
	}
	during(`"oo" to close the wah`, 0.2, 0.5, sweepWithin(-0.1, 0.3))
	during(`"ah" to open it`, 0.7, 1, sweepWithin(0.7, 1.1))
	during(`"oo" to close it again`, 0.2, 0.5, sweepWithin(-0.1, 0.3))
	for _, vowel := range []float32{1.2, 1.7} {
		during("the voice alone", vowel, vowel+0.3, func(w []jackFrame) string {
			if slices.ContainsFunc(w, func(f jackFrame) bool { return math.Hypot(float64(f.Left), float64(f.Right)) > 1e-6 }) {
				t.Error("the voice reaches the output")
			}
			return ""
		})
	}
	during("the guitar, to show that the silence was no dropout", 0.7, 1, sweepWithin(0.7, 1.1))
}

func TestThePedalWaitsOutTheDeathOfItsSoundServer(t *testing.T) {
	j := newJackRig(newRig(t))
	j.start("--audio", "system")
	j.await("sound", playing)
	j.midi(0xB0, 80, 0, 11, 127)
	j.await("the foot", func(s remote.Status) bool { return s.Mode == "volume" && s.Position == 1 })
	var descriptors []int
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM, syscall.SIGKILL} {
		j.stopServer(signal)
		j.await("the reason", func(s remote.Status) bool {
			return s.State == "waiting" && strings.Contains(s.Reason, `named "system"`)
		})
		j.startServer()
		if s := j.await("sound again", playing); s.Mode != "volume" || s.Position != 1 {
			t.Errorf("it came back as %+v", s)
		}
		open, _ := os.ReadDir(fmt.Sprintf("/proc/%d/fd", j.pedal.Process.Pid))
		descriptors = append(descriptors, len(open))
	}
	// A connection of the test's own may still be closing.
	if descriptors[2] > descriptors[0]+1 {
		t.Errorf("open descriptors grow: %v", descriptors)
	}
	j.stop()
}

func TestLatencyMeasuresACableOfKnownLength(t *testing.T) {
	const cable = 333
	j := newJackRig(newRig(t))
	j.card("cable", fmt.Sprint(cable))
	var trip health.RoundTrip
	err := json.Unmarshal([]byte(j.run("latency", "--board", "desktop", "--audio", "card", "--json")), &trip)
	if err != nil || trip.Frames != cable+jackPeriod || trip.Rate != jackRate || math.Abs(trip.GainDB) > 0.1 || trip.Inverted {
		t.Errorf("got %+v, %v", trip, err)
	}
	for want, args := range map[string][]string{"heard nothing": {"--audio", "card", "--input", "2"}, "no sound card named": {"--audio", "no such card"}} {
		stdout, stderr, status := j.try(append([]string{"latency", "--board", "desktop"}, args...)...)
		if status != 1 || stdout != "" || !strings.Contains(stderr, want) || strings.Count(stderr, "\n") != 1 {
			t.Errorf("%q: exit %d: %s%s", args, status, stdout, stderr)
		}
	}
}
