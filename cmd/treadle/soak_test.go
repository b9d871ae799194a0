//go:build cgo && linux

package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"treadle/board/audio"
	"treadle/board/wav"
	"treadle/firmware/remote"
)

var soakFor = flag.Duration("soak", 10*time.Minute, "how long BenchmarkSoak plays")

func init() { roles["pass-through"] = playPassThrough }

// playPassThrough is the yardstick for xruns: the same card code with nothing behind it.
func playPassThrough() {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	card, err := audio.Open(audio.Config{Device: "system"}, func(audio.Stream) audio.Callback {
		return func(in, out [][]float32, _ []float32) { copy(out[0], in[0]) }
	})
	if err == nil {
		err = card.Run(ctx)
	}
	if stop(); err == nil && card.Status().Worst == 0 {
		err = errors.New("it never played")
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	s := card.Status()
	fmt.Println(callbackReport(s.Xruns, s.Median.Seconds()*1e6, s.P999.Seconds()*1e6, s.Worst.Seconds()*1e6))
	os.Exit(0)
}

func callbackReport(xruns uint64, medianUS, p999US, worstUS float64) string {
	share := func(us float64) string { return fmt.Sprintf("%.1f us (%.2f%%)", us, us/(64/0.048)*100) }
	return fmt.Sprintf("%d xruns; callback median %s, 99.9th percentile %s, worst %s", xruns, share(medianUS), share(p999US), share(worstUS))
}

// replug replaces the rig's server with one that keeps time as a card does, at 64 frames.
func (j *jackRig) replug() {
	j.stopServer(syscall.SIGTERM)
	time.Sleep(2 * time.Second) // as long as a hand takes
	j.server = j.program("jackd", "--name", j.name, "--silent", "-d", "dummy", "-r", "48000", "-p", "64")
	j.server.Stderr = nil
	if err := j.server.Start(); err != nil {
		j.t.Fatal(err)
	}
}

// standardCapture is a WaveNet of the usual A1 size, the costliest that players download.
func standardCapture() string {
	const array = `{"input_size": %d, "condition_size": 1, "head_size": %d, "channels": %d, "kernel_size": 3,
		"dilations": [1, 2, 4, 8, 16, 32, 64, 128, 256, 512], "activation": "Tanh", "gated": false, "head_bias": %t}`
	random := rand.New(rand.NewPCG(1, 2))
	var weights strings.Builder
	for range 13801 {
		fmt.Fprintf(&weights, "%.4f,", 0.1*random.NormFloat64())
	}
	return fmt.Sprintf(`{"version": "0.5.2", "architecture": "WaveNet", "config": {"layers": [`+array+","+array+`], "head_scale": 0.5}, "weights": [%s 0.5]}`,
		1, 8, 16, false, 16, 1, 8, true, &weights)
}

// playASet saves five songs, each a wah, a fuzz, an amp, a cabinet and a delay, as programs 20 to 24.
func playASet(r *rig) {
	r.write("Stack.nam", standardCapture())
	room := make([]float32, 24000)
	for n := range room {
		room[n] = float32(0.3 * math.Sin(float64(n*n)) * math.Exp(-float64(n)/2000))
	}
	r.writeSound("Room.wav", wav.F32, room)
	r.run("amp", "import", "Stack.nam")
	r.run("cab", "import", "Room.wav")
	for song, preset := range []string{"wah-into-fuzz", "fuzz-into-wah", "v847", "auto-wah", "slapback"} {
		r.run("preset", "load", preset)
		r.run(strings.Fields("set wah.enabled=on fuzz.enabled=on amp.enabled=on amp.model=Stack cab.enabled=on cab.ir=Room delay.enabled=on")...)
		r.run("preset", "save", fmt.Sprint("Song ", song+1), "--program", fmt.Sprint(20+song))
	}
}

// BenchmarkSoak plays a set through PortAudio under 1000 MIDI messages a second. The
// song changes every second, the controller is replugged every 10 and the card every 120.
func BenchmarkSoak(b *testing.B) {
	pedal, bare := newJackRig(newBuiltRig(b)), newJackRig(newRig(b))
	pedal.replug()
	bare.replug()
	var bareReport strings.Builder
	passThrough := bare.command()
	passThrough.Env, passThrough.Stdout = append(passThrough.Env, asTreadle+"=pass-through"), &bareReport
	if err := passThrough.Start(); err != nil {
		b.Fatal(err)
	}
	defer func() { _ = passThrough.Process.Kill() }()
	pedal.writeSound("riff.wav", wav.S24, audio.Riff(10*48000))
	pedal.start("--audio", "system", "--play", "riff.wav")
	pedal.await("sound", playing)
	playASet(pedal.rig)

	type reading struct {
		remote.Status
		mb          float64
		descriptors int
	}
	var readings []reading
	rounds := int(*soakFor / (10 * time.Second))
	for round := 1; round <= rounds; round++ {
		pedal.await("sound and MIDI", func(s remote.Status) bool { return playing(s) && len(s.MIDI) == 1 })
		flood(pedal.rig, 10)
		s := pedal.await("the last position", func(s remote.Status) bool { return playing(s) && s.Position == 1 && s.Amp != nil })
		time.Sleep(50 * time.Millisecond)
		open, _ := os.ReadDir(fmt.Sprintf("/proc/%d/fd", pedal.pedal.Process.Pid))
		// Left out is the memory that JACK shares with its clients, about 105 MB.
		mb := megabytes(pedal.pedal, "RssAnon") + megabytes(pedal.pedal, "RssFile")
		readings = append(readings, reading{s, mb, len(open)})
		if r := readings[round-1]; round == 1 || round%6 == 0 {
			fmt.Printf("%4d s  %5.1f MB  %d descriptors  %d goroutines  %d xruns\n", 10*round, r.mb, r.descriptors, r.Goroutines, r.Audio.Xruns)
		}
		if err := os.Remove(pedal.path("midi")); err != nil {
			b.Fatal(err)
		}
		pedal.await("the unplug", func(s remote.Status) bool { return len(s.MIDI) == 0 })
		if err := syscall.Mkfifo(pedal.path("midi"), 0o600); err != nil {
			b.Fatal(err)
		}
		if round%12 == 0 && round < rounds {
			bare.replug()
			pedal.replug()
		}
	}
	pedal.stop()
	if err := halt(passThrough, syscall.SIGTERM); err != nil || len(readings) == 0 {
		b.Fatalf("%d readings; the pass-through ended with %v: %s", len(readings), err, &bareReport)
	}

	first, last := readings[0], readings[len(readings)-1]
	fmt.Println("the pedal:", callbackReport(last.Audio.Xruns, last.Audio.MedianUS, last.Audio.P999US, last.Audio.WorstUS))
	fmt.Print("a bare pass-through: ", &bareReport)
	// A request or a reconnection in flight accounts for a few.
	if last.descriptors > first.descriptors+3 || last.Goroutines > first.Goroutines+3 || last.mb > readings[len(readings)/2].mb+2 {
		b.Errorf("something leaks: from %+v to %+v", first, last)
	}
}

// flood rocks the treadle, with stomps and programs in between, and ends at the toe.
func flood(r *rig, seconds int) {
	pipe, err := os.OpenFile(r.path("midi"), os.O_WRONLY, 0)
	if err != nil {
		r.t.Fatal(err)
	}
	defer pipe.Close()
	began := time.Now()
	for ms := range 1000 * seconds {
		message := []byte{0xB0, 11, byte(63 + 60*math.Sin(float64(ms)/100))}
		switch {
		case ms%1000 == 0:
			message = []byte{0xC0, byte(20 + ms/1000%5)}
		case ms%2500 == 1:
			message = []byte{0xB0, 80, byte(ms / 2500 % 2 * 127)}
		case ms == 1000*seconds-1:
			message[2] = 127
		}
		time.Sleep(time.Until(began.Add(time.Duration(ms) * time.Millisecond)))
		if _, err := pipe.Write(message); err != nil {
			r.t.Fatal(err)
		}
	}
}
