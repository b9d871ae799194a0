package main

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

// Those that wait for the player, or work this machine's radios, are left out.
const answered = `status params values get set stomp board.work board.midi config backup restore
	preset.list preset.show preset.load preset.undo preset.send preset.save preset.delete preset.import preset.rename preset.program
	scene.list scene.load scene.add scene.rename scene.move scene.delete scene.set scene.unset scene.send
	setlist.list setlist.show setlist.use setlist.new setlist.rename setlist.delete setlist.import
	setlist.add setlist.edit setlist.move setlist.remove
	amp.list amp.show amp.delete amp.import cab.list cab.show cab.delete cab.import`

func pick[T any](dice *rand.Rand, from ...T) T { return from[dice.IntN(len(from))] }

func TestNoMistakeInARequestMeetsABug(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	if err := os.CopyFS(r.dir, os.DirFS("testdata/format2")); err != nil {
		t.Fatal(err)
	}
	r.start("--board", "virtual")
	r.await("sound", playing)
	dice := rand.New(rand.NewPCG(1, 1))
	name := func() string {
		return pick(dice, "", "Gone", "Big song", "Big song", "Friday", "Friday", "Solo", "v847", "2", "9", "2:21", "wah.q", "scene.next", "song.next", "scene")
	}
	number := func() *int { return pick(dice, nil, nil, new(-2), new(-1), new(0), new(1), new(4), new(5), new(200)) }
	change := func() string {
		return pick(dice, "", "=", "wah.q", "wah.q=3", "mode=volume", "chain.order=eq wah", "amp.model=Gone", "amp.model", "amp.size",
			"assign1.target=wah.q",
			"assign2.target=", "preset=Gone", "preset=v847", "scene=Gone", "tempo=0", "channel=2 program=1", "cc=200")
	}
	files := [][]byte{nil, []byte("["), []byte(r.read("state/presets/big-song.toml")), []byte(r.read("state/setlists/friday.toml"))}
	for range 600 {
		request := remote.Request{
			Op: pick(dice, strings.Fields(answered)...), Name: name(), To: name(), Set: []string{change(), change()}[:dice.IntN(3)],
			Program: number(), Bank: number(), Index: number(), Value: pick(dice, -1, 0, 0.5, 1, 3, 1e18), Data: pick(dice, files...),
		}
		if err := r.client.Call(t.Context(), request, new(any)); err != nil && (strings.Contains(err.Error(), "a bug") || strings.Contains(err.Error(), "no operation")) {
			t.Fatalf("%+v: %v", request, err)
		}
	}
	r.await("sound", playing)
	r.refuses(1, `there is no preset "Lost"`, "preset", "show", "Lost")
}
