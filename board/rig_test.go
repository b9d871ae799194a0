package board

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"treadle/midi"
)

const ms = time.Millisecond

// noPort keeps a board away from this machine's own MIDI devices.
const noPort = "no such controller"

// rig is a board on a simulated clock, and a Player that notes what it is told.
type rig struct {
	*testing.T
	*Board
	began time.Time

	notes  sync.Mutex
	log    []string
	values map[string][]float64
}

func play(t *testing.T, p *Profile, pins wiring, story func(r *rig)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		r := &rig{T: t, began: time.Now(), values: map[string][]float64{}}
		r.Board = open(p, []string{noPort}, r, pins)
		defer r.Close()
		story(r)
	})
}

func (r *rig) note(what any) {
	r.notes.Lock()
	defer r.notes.Unlock()
	r.log = append(r.log, fmt.Sprint(what))
}

func (r *rig) MIDI(e midi.Event)   { r.note(e) }
func (r *rig) Stomp(action string) { r.note(action) }
func (r *rig) Mute(on bool)        { r.note(fmt.Sprint("mute ", on)) }

func (r *rig) Turn(pot, target string, value float64)  { r.moved("pot "+pot+" "+target, value) }
func (r *rig) Rock(jack, target string, value float64) { r.moved("jack "+jack+" "+target, value) }

func (r *rig) moved(what string, value float64) {
	r.notes.Lock()
	defer r.notes.Unlock()
	r.values[what] = append(r.values[what], value)
}

// movements returns what the pots and jacks have said since it was last called.
func (r *rig) movements() map[string][]float64 {
	r.notes.Lock()
	defer r.notes.Unlock()
	values := r.values
	r.values = map[string][]float64{}
	return values
}

func (r *rig) wait(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// told checks what the Player has been told since it was last called.
func (r *rig) told(want ...string) {
	r.Helper()
	r.notes.Lock()
	defer r.notes.Unlock()
	if !slices.Equal(r.log, want) {
		r.Errorf("at %v: told %q, want %q", time.Since(r.began), r.log, want)
	}
	r.log = nil
}

func (r *rig) work(kind, name string, values ...float64) {
	r.Helper()
	for _, value := range values {
		if err := r.Work(kind, name, value); err != nil {
			r.Fatal(err)
		}
	}
}

// look draws the parts of a kind: # for on, . for off.
func (r *rig) look(kind string) (picture string) {
	for _, part := range r.Panel() {
		if part.Kind == kind {
			picture += string(".#"[int(part.Value)])
		}
	}
	return picture
}

// warned checks that each warning, but the one for noPort, holds one of the texts.
func (r *rig) warned(texts ...string) {
	r.Helper()
	warnings := slices.DeleteFunc(r.Warnings(), func(w string) bool { return strings.Contains(w, noPort) })
	if !slices.EqualFunc(warnings, texts, strings.Contains) {
		r.Errorf("at %v: warnings %q, want %q", time.Since(r.began), warnings, texts)
	}
}
