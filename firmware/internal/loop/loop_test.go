package loop

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
)

func running(ctx context.Context) *Loop {
	l, bank := New(), presets.Factory()
	go l.Run(ctx, stage.New(bank, bank[0], controls.Map{}), func(*stage.Stage, time.Duration) {})
	return l
}

func TestAFloodLosesNoStompAndWorkAfterTheEndDoesNotHang(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	l := running(ctx)
	for i := range 1001 {
		l.Send(Input{Kind: Rock, Part: "jack", Target: "position", Value: float64(i) / 2000})
		l.Send(Input{Kind: Stomp, Target: "bypass"})
	}
	l.Do(func(s *stage.Stage) {
		if !s.Settings.Bypass || s.Settings.Position != 0.5 {
			t.Errorf("1001 stomps leave bypass %v, at %v", s.Settings.Bypass, s.Settings.Position)
		}
	})
	stop()
	<-l.stopped
	if _, err := Ask(l, func(*stage.Stage) (int, error) { return 1, nil }); !errors.Is(err, ErrStopping) {
		t.Errorf("a stopped loop answers %v", err)
	}
}

func TestAClientThatFallsBehindMissesLinesAndHoldsNobodyUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := running(t.Context())
		var audience Audience[int]
		var heard []any
		reading := make(chan struct{})
		client, leave := context.WithCancel(t.Context())
		go func() {
			_ = audience.Join(client, l, 2, func(line any) error {
				<-reading
				heard = append(heard, line)
				return nil
			})
		}()
		for line := range 10 {
			synctest.Wait()
			l.Do(func(*stage.Stage) { audience.Tell(line) })
		}
		close(reading)
		synctest.Wait()
		leave()
		synctest.Wait()
		if !slices.Equal(heard, []any{0, 1, 2}) || !audience.Empty() {
			t.Errorf("it heard %v, and has left: %v", heard, audience.Empty())
		}
	})
}

func TestWorkThatPanicsTakesOnlyItsCallerWithIt(t *testing.T) {
	l := running(t.Context())
	func() {
		defer func() {
			if fault := recover(); fault != "stumble" {
				t.Errorf("the caller met %v", fault)
			}
		}()
		l.Do(func(*stage.Stage) { panic("stumble") })
	}()
	if name, err := Ask(l, func(s *stage.Stage) (string, error) { return s.Preset.Name, nil }); name != "v847" {
		t.Errorf("afterwards the loop answers %q, %v", name, err)
	}
}
