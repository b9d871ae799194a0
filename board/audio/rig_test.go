package audio

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"treadle/board/internal/realtime"
)

// fakeCard is a sound card with whatever fault a test gives it.
type fakeCard struct {
	name            string
	usb             bool
	inputs, outputs int
	rates           []int     // nil takes any
	period          int       // the only one it takes; 0 takes any
	levels          []float32 // a steady level on each input
	oddFormat       bool      // PortAudio knows none of its formats
	heldBy          string
	forbidden       bool
	hangs           string // the call that never returns
	mute            bool   // it starts, but never calls back
	needs           int    // the frames of room below which it never calls back
	smooth          int    // the frames of room below which it loses a buffer in every so many
	every           int
	mostPeriods     int
	jack            bool    // it is a server, and not in /proc/asound
	xruns           int     // buffers still to be flagged
	settled         request // the hardware's side of the open stream
}

func scarlett() *fakeCard {
	return &fakeCard{name: "Scarlett 2i2 USB", usb: true, inputs: 2, outputs: 2, levels: []float32{0.25, 0}}
}
func hdmi() *fakeCard   { return &fakeCard{name: "vc4-hdmi", outputs: 2} }
func laptop() *fakeCard { return &fakeCard{name: "HDA Intel PCH", inputs: 2, outputs: 2} }

// rig is a scripted machine: PortAudio, /proc/asound and amixer in one.
type rig struct {
	t    *testing.T
	card *Card

	mu         sync.Mutex
	slots      [4]*fakeCard // by card number
	listed     [4]*fakeCard // as of the last scan
	converting bool
	scans      int
	arriving   *fakeCard // is plugged in as card 1 during the next scan
	opened     []request
	unclosed   int
	streams    []Stream
	heard      []float32 // the last frame on each output
	voice      float32
	mixed      []string
	strips     string // what amixer prints of any card
	noRights   bool
	raised     bool
	over       chan struct{}

	stop  context.CancelFunc
	ended chan error
}

func newRig(t *testing.T, cards ...*fakeCard) *rig {
	r := &rig{t: t, over: make(chan struct{}), ended: make(chan error, 1)}
	copy(r.slots[:], cards)
	return r
}

// run starts a pedal that doubles its input, and triples it on a side that it adds.
func (r *rig) run(c Config) *rig {
	r.t.Helper()
	m := machine{host: r, mixer: r.amixer, sched: r}
	c, err := c.checked()
	if err == nil {
		r.card, err = newCard(c, r.start, m, r)
	}
	if err != nil {
		r.t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	r.stop = stop
	stopped := make(chan struct{})
	go func() {
		r.ended <- r.card.Run(ctx)
		close(stopped)
	}()
	r.t.Cleanup(func() {
		stop()
		close(r.over)
		<-stopped
		time.Sleep(time.Second) // for the scripted streams to notice
	})
	return r
}

func (r *rig) start(s Stream) Callback {
	r.do(func() { r.streams = append(r.streams, s) })
	return func(in, out [][]float32, voice []float32) {
		for c := range out {
			for i, x := range in[c%len(in)] {
				out[c][i] = float32(2+c/len(in)) * x
			}
		}
		if voice != nil {
			r.voice = voice[len(voice)-1]
		}
	}
}

func (r *rig) do(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
}

func (r *rig) plug(number int, c *fakeCard) { r.do(func() { r.slots[number] = c }) }

func (r *rig) amixer(_ context.Context, args ...string) (printed string, _ error) {
	if slices.Contains(args, "scontents") {
		r.do(func() { printed = r.strips })
		return printed, nil
	}
	if strings.Contains(strings.Join(args, " "), "Nonesuch") || slices.Contains(args, "sset") && slices.Contains(args, "Mic Capture Volume") {
		return "", fmt.Errorf("unable to find simple control")
	}
	r.do(func() { r.mixed = append(r.mixed, strings.Join(args, "|")) })
	return "", nil
}

// Open shows the cards as the kernel would.
func (r *rig) Open(name string) (fs.File, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	files := fstest.MapFS{}
	add := func(name, format string, args ...any) {
		if files[name] == nil {
			files[name] = &fstest.MapFile{}
		}
		files[name].Data = fmt.Appendf(files[name].Data, format, args...)
	}
	for n, c := range r.slots {
		if c == nil || c.jack {
			continue
		}
		if c.forbidden && name == fmt.Sprintf("dev/snd/controlC%d", n) {
			return nil, fs.ErrPermission
		}
		driver := map[bool]string{true: "USB-Audio", false: "platform"}[c.usb]
		add("proc/asound/cards", "%2d [card%-11d]: %s - %s\n%22s%[4]s\n", n, n, driver, c.name, "")
		add("proc/asound/pcm", "%02d-00: PCM : Audio : playback 1%s\n", n, strings.Repeat(" : capture 1", min(c.inputs, 1)))
		sub := fmt.Sprintf("proc/asound/card%d/pcm0p/sub0/", n)
		add(sub+"hw_params", "rate: %d (%[1]d/1)\nperiod_size: %d\nbuffer_size: %d\n", c.settled.rate, c.settled.buffer, c.settled.buffer*c.settled.periods)
		if c.heldBy == "" {
			add(sub+"status", "closed\n")
		} else {
			add(sub+"status", "state: RUNNING\nowner_pid   : 812\n")
			add("proc/812/comm", "%s\n", c.heldBy)
		}
	}
	return files.Open(name)
}

func (r *rig) scan(convert bool) (devices []device, _ error) {
	r.do(func() {
		r.scans++
		if r.arriving != nil {
			r.slots[1], r.arriving = r.arriving, nil
		}
		r.listed, r.converting = r.slots, convert
		for n, c := range r.slots {
			if c != nil && c.heldBy == "" && !c.forbidden {
				devices = append(devices, device{index: n, name: fmt.Sprintf("%s: Audio (hw:%d,0)", c.name, n), inputs: c.inputs, outputs: c.outputs, rate: 44100})
				if c.jack {
					devices[len(devices)-1].name, devices[len(devices)-1].system = c.name, "JACK"
				}
			}
		}
	})
	return devices, nil
}

func (r *rig) release() {}

func (r *rig) lockMemory() bool      { return !r.noRights }
func (r *rig) sleep(d time.Duration) { time.Sleep(d) }

func (r *rig) raise(realtime.Thread) (lower func()) {
	if r.noRights {
		return nil
	}
	r.do(func() { r.raised = true })
	return func() { r.do(func() { r.raised = false }) }
}

func (r *rig) open(q request, each process) (stream, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	c := r.listed[q.out.index]
	foreign := c.rates != nil && !slices.Contains(c.rates, q.rate)
	switch {
	case c.oddFormat && !r.converting:
		return nil, errFormat
	case foreign && !r.converting:
		return nil, errRate
	case q.inputs > c.inputs || q.outputs > c.outputs:
		return nil, errChannels
	}
	c.settled = request{rate: q.rate, room: room{max(c.period, q.buffer), min(q.periods, cmp.Or(c.mostPeriods, q.periods))}}
	if foreign {
		c.settled.rate = c.rates[0]
	}
	r.opened = append(r.opened, q)
	r.unclosed++
	return &fakeStream{rig: r, card: c, request: q, each: each}, nil
}

type fakeStream struct {
	*rig
	request
	card   *fakeCard
	each   process
	closed bool
	calls  int
}

func (s *fakeStream) timing() (int, time.Duration) { return s.rate, span(2*s.buffer, s.rate) }

func (s *fakeStream) hang(call string) {
	if s.card.hangs == call {
		<-s.over
	}
}

func (s *fakeStream) start() error {
	s.hang("start")
	go func() {
		for s.callBack() {
			time.Sleep(span(s.buffer, s.rate))
		}
	}()
	return nil
}

// callBack just stops, as PortAudio does, when the card is pulled out.
func (s *fakeStream) callBack() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	held := s.card.settled.buffer * s.card.settled.periods
	if s.closed || s.card.mute || held < s.card.needs || s.slots[s.out.index] != s.card {
		return false
	}
	in, out := planes(s.inputs, s.buffer), planes(s.outputs, s.buffer)
	for c, level := range s.card.levels[:min(len(s.card.levels), s.inputs)] {
		in[c] = slices.Repeat([]float32{level}, s.buffer)
	}
	s.calls++
	s.each(in, out, s.card.xruns > 0 || held < s.card.smooth && s.calls%s.card.every == 0)
	s.card.xruns = max(s.card.xruns-1, 0)
	s.heard = nil
	for _, plane := range out {
		s.heard = append(s.heard, plane[s.buffer-1])
	}
	return true
}

func (s *fakeStream) close() {
	s.hang("close")
	s.do(func() { s.closed, s.unclosed = true, s.unclosed-1 })
}

// within runs on the test's made-up clock, so its deadlines are exact.
func (r *rig) within(limit time.Duration, what string, met func() bool) {
	r.t.Helper()
	for start, ok := time.Now(), false; ; time.Sleep(5 * time.Millisecond) {
		if r.do(func() { ok = met() }); ok {
			return
		}
		if time.Since(start) > limit {
			r.t.Fatalf("not within %v: %s; the outputs are at %v, and the status is %+v", limit, what, r.heard, r.card.Status())
		}
	}
}

func (r *rig) plays(levels ...float32) Status {
	r.t.Helper()
	r.do(func() { r.heard = nil })
	r.within(2*time.Second, fmt.Sprint("plays ", levels), func() bool { return r.card.Playing() && slices.Equal(r.heard, levels) })
	return r.card.Status()
}

func (r *rig) waits(limit time.Duration, reason string) {
	r.t.Helper()
	r.within(limit, "waits because "+reason, func() bool {
		return !r.card.Playing() && strings.Contains(r.card.Status().Reason, reason)
	})
	if !r.card.Alive() {
		r.t.Error("an honest wait does not count as alive")
	}
}

// warns checks the whole list: one warning for each text.
func (r *rig) warns(texts ...string) {
	r.t.Helper()
	if got := r.card.Status().Warnings; !slices.EqualFunc(got, texts, strings.Contains) {
		r.t.Errorf("the warnings are %q, want %q", got, texts)
	}
}
