package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

// awaitBlock watches until a block is as wanted.
func (r *rig) awaitBlock(name string, wanted func(remote.Block) bool) {
	r.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	var frame remote.Frame
	err := r.client.Stream(ctx, remote.Request{Op: "watch"}, func(line json.RawMessage) error {
		frame = remote.Frame{}
		if err := json.Unmarshal(line, &frame); err != nil {
			return err
		}
		if slices.ContainsFunc(frame.Blocks, func(b remote.Block) bool { return b.Name == name && wanted(b) }) {
			return io.EOF
		}
		return nil
	})
	if !errors.Is(err, io.EOF) {
		r.t.Fatalf("%s is not as wanted in %+v: %v", name, frame.Blocks, err)
	}
}

func TestALoopOutlivesAPresetAndAReopenedCardAndIsSaved(t *testing.T) {
	r := newRig(t)
	hum := make([]float32, 48000)
	for n := range hum {
		hum[n] = float32(0.25 * math.Sin(2*math.Pi*220*float64(n)/48000))
	}
	r.writeSound("hum.wav", wav.F32, hum)
	r.start("--board", "virtual", "--play", "hum.wav", "--set", "wah.enabled=false")
	r.refuses(1, "the looper is empty", "looper", "save", "loop.wav")

	r.run("stomp", "looper.record")
	r.awaitBlock("looper", func(b remote.Block) bool { return b.State == "recording" && b.Value > 0.3 })
	r.refuses(1, "is recording", "looper", "save", "loop.wav")
	r.run("stomp", "looper.record")
	r.run("preset", "load", "slapback")
	r.run("config", "set", "audio.buffer=256")
	r.await("the new buffer", func(s remote.Status) bool { return playing(s) && s.Audio.Buffer == 256 })
	r.awaitBlock("looper", func(b remote.Block) bool { return b.State == "playing" && b.Value > 0.5 })

	said := r.run("looper", "save", "loop.wav")
	loop, format := r.readSound("loop.wav")
	if len(loop) < 14400 || format.Rate != 48000 || math.Abs(float64(slices.Max(loop[1000:]))-0.25) > 0.001 || !strings.Contains(said, "loop.wav") {
		t.Errorf("%s: %d frames of %+v", said, len(loop), format)
	}
	r.run("config", "set", "audio.channels=2")
	r.await("word that the loop is gone", warned("the looper is empty again"))
}

func TestABadOrderOrAssignIsRefusedAndTheSoundPlaysOn(t *testing.T) {
	r := newRig(t)
	r.start("--board", "virtual")
	r.run("set", "chain.order=delay wah", "pitch.enabled=true", "assign1.target=wah.q", "assign1.toe=9")
	for cause, change := range map[string]string{
		`"comb" is not a block`: "chain.order=delay comb", "named twice": "chain.order=eq eq",
		"not a number": "assign1.target=delay.style", "wah.q takes 0.5 to 20": "assign1.toe=21",
	} {
		r.refuses(1, cause, "set", "eq.enabled=true", change)
	}
	var values remote.Values
	if err := r.client.Call(t.Context(), remote.Request{Op: "values"}, &values); err != nil {
		t.Fatal(err)
	}
	if v := values.Values; v["eq.enabled"] != false || v["assign1.toe"] != 9.0 || slices.Index(values.Order, "delay") > slices.Index(values.Order, "wah") {
		t.Errorf("the sound has become %v", values)
	}
	r.await("the pitch block's delay", func(s remote.Status) bool { return s.Audio.BlocksDelayMS == 12 && s.Audio.WahDelayMS == 0 })
}

func TestRenderWidensAMonoGuitarOnlyWhenAsked(t *testing.T) {
	r := newRig(t)
	r.writeSound("click.wav", wav.F32, append([]float32{0.5}, make([]float32, 9600)...))
	r.run("render", "click.wav", "wide.wav", "--preset", "dotted-eighth", "--channels", "2")
	r.run("render", "click.wav", "mono.wav", "--preset", "dotted-eighth")
	_, wide := r.readSound("wide.wav")
	if _, mono := r.readSound("mono.wav"); wide.Channels != 2 || mono.Channels != 1 {
		t.Errorf("%d and %d channels", wide.Channels, mono.Channels)
	}
	r.refuses(1, "has 2 channels", "render", "wide.wav", "out.wav", "--channels", "1")
	r.refuses(2, "takes 1 or 2", "render", "click.wav", "out.wav", "--channels", "3")
}
