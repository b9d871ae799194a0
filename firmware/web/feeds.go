package web

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"treadle/firmware/remote"
)

const (
	retryEvery = 500 * time.Millisecond
	// silentFor is how long the pedal may send no frame before it counts as gone.
	silentFor = 3 * time.Second

	// The pedal is asked no more often than this, however fast a knob turns.
	// Listing the presets has it read every file.
	valuesEvery  = 60 * time.Millisecond
	scenesEvery  = 200 * time.Millisecond
	presetsEvery = 2 * time.Second
	statusEvery  = time.Second
)

var errSilent = errors.New("the pedal has stopped answering")

// feeds turns the pedal's streams into the pages'.
type feeds struct {
	pedal     remote.Client
	restocked chan struct{}
}

func newFeeds(pedal remote.Client) feeds { return feeds{pedal, make(chan struct{}, 1)} }

// restock has the presets listed again at once.
func (f feeds) restock() { nudge(f.restocked) }

func nudge(signal chan<- struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}

func labelled(kind string, data json.RawMessage) []byte {
	return fmt.Appendf(nil, `{"type":%q,"data":%s}`, kind, data)
}

// watch is all that a page shows: frames, and the answers that go with them.
func (f feeds) watch(ctx context.Context, send func(message)) {
	for {
		reason, _ := json.Marshal(f.watchOnce(ctx, send).Error())
		// It is repeated, so that a page can tell a missing pedal from a lost network.
		send(message{data: labelled("absent", reason), topic: "absent", resets: true})
		if !pause(ctx, retryEvery) {
			return
		}
	}
}

// watchOnce follows one run of the pedal, and returns why it ended.
func (f feeds) watchOnce(ctx context.Context, send func(message)) error {
	var askers sync.WaitGroup
	defer askers.Wait()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(silentFor, func() { cancel(errSilent) })
	defer silence.Stop()

	var params json.RawMessage
	if err := f.pedal.Call(ctx, remote.Request{Op: "params"}, &params); err != nil {
		return err
	}
	send(message{data: labelled("params", params), topic: "params", resets: true})

	// Each has a goroutine, so that a slow SD card holds up only the presets.
	always := make(chan struct{})
	newValues, newScenes, newPresets := make(chan struct{}, 1), make(chan struct{}, 1), make(chan struct{}, 1)
	close(always)
	for _, q := range []question{
		{op: "values", topic: "values", stale: newValues, rest: valuesEvery},
		{op: "scene.list", topic: "scenes", stale: newScenes, rest: scenesEvery},
		{op: "preset.list", topic: "presets", stale: newPresets, rest: presetsEvery, urgent: f.restocked},
		{op: "status", topic: "status", stale: always, rest: statusEvery},
	} {
		askers.Go(func() { cancel(f.keepAsking(ctx, q, send)) })
	}

	revision := -1
	return f.pedal.Stream(ctx, remote.Request{Op: "watch"}, func(line json.RawMessage) error {
		silence.Reset(silentFor)
		var frame struct{ Revision int }
		if err := json.Unmarshal(line, &frame); err != nil {
			return err
		}
		if frame.Revision != revision {
			revision = frame.Revision
			nudge(newValues)
			nudge(newScenes)
			nudge(newPresets)
		}
		send(message{data: labelled("frame", line)})
		return nil
	})
}

// question is asked again when its answer is stale and it has rested, or when it is urgent.
type question struct {
	op, topic     string
	stale, urgent <-chan struct{}
	rest          time.Duration
}

func (f feeds) keepAsking(ctx context.Context, q question, send func(message)) error {
	var last json.RawMessage
	stale := q.stale
	var rested <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-rested:
			stale = q.stale
			continue
		case <-stale:
		case <-q.urgent:
		}
		var result json.RawMessage
		if err := f.pedal.Call(ctx, remote.Request{Op: q.op, Keep: true}, &result); err != nil {
			return err
		}
		if !bytes.Equal(result, last) {
			send(message{data: labelled(q.topic, result), topic: q.topic})
		}
		last, stale, rested = result, nil, time.After(q.rest)
	}
}

func (f feeds) monitor(ctx context.Context, send func(message)) {
	f.follow(ctx, "monitor", func(line json.RawMessage) error {
		send(message{data: labelled("event", line)})
		return nil
	})
}

func (f feeds) listen(ctx context.Context, send func(message)) {
	f.follow(ctx, "listen", func(line json.RawMessage) error {
		var sound remote.Sound
		if err := json.Unmarshal(line, &sound); err != nil {
			return err
		}
		send(message{data: append(binary.LittleEndian.AppendUint32(nil, uint32(sound.Rate)), sound.PCM...), sound: true})
		return nil
	})
}

// follow keeps a stream going through the pedal's restarts, which watch reports.
func (f feeds) follow(ctx context.Context, op string, each func(json.RawMessage) error) {
	for {
		_ = f.pedal.Stream(ctx, remote.Request{Op: op}, each)
		if !pause(ctx, retryEvery) {
			return
		}
	}
}
