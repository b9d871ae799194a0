// Package demo plays the live firmware on the virtual board with a built-in foot.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"treadle/cmd/treadle/internal/live"
	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware/remote"
)

// Run plays the demo, shows it on screen, and leaves c.Record and the picture.
func Run(ctx context.Context, c live.Config, picture string, screen io.Writer) error {
	home, err := os.MkdirTemp("", "treadle-demo")
	if err != nil {
		return err
	}
	defer os.RemoveAll(home)
	c.Pedal.State, c.Pedal.Socket, c.Pedal.Log = home, filepath.Join(home, "socket"), io.Discard
	pedal := remote.Client(c.Pedal.Socket)
	view := newView(screen)
	c.Around = view.around

	playing, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var running sync.WaitGroup
	var stopped error
	running.Go(func() {
		stopped = live.Run(playing, c)
		stop(stopped)
	})
	if err = awaitSound(playing, pedal); err == nil {
		running.Go(func() { view.watch(playing, pedal) })
		err = perform(playing, pedal, view.announce)
	}
	stop(err)
	running.Wait()
	view.announce("")
	if err = cmp.Or(err, stopped); err != nil {
		return err
	}
	if err := staged.Write(picture, view.draw); err != nil {
		return err
	}
	_, err = fmt.Fprintf(screen, "Hear it in %s, and see it in %s.\n", c.Record, picture)
	return err
}

func awaitSound(ctx context.Context, pedal remote.Client) error {
	var status remote.Status
	for end := time.Now().Add(10 * time.Second); time.Now().Before(end); time.Sleep(5 * time.Millisecond) {
		err := pedal.Call(ctx, remote.Request{Op: "status"}, &status)
		if err != nil && !errors.Is(err, remote.ErrNoPedal) || status.State == "playing" {
			return err
		}
	}
	return fmt.Errorf("there is no sound: %s", status.Reason)
}
