package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/cmd/treadle/internal/screen"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newScreenCommand) }

func newScreenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "screen",
		GroupID: groupControl,
		Short:   "Show the pedal on the board's screen, and work it from the encoder",
		Long: `Show the song, preset and scene, the mode, the blocks, the tuner and any warning on the
board's screen, until stopped. It waits for a pedal or a screen that is missing, and exits
at once if neither the board profile nor 'treadle config' declares a screen.
A flashed unit runs it by itself.`,
		Example: "  treadle screen --board pi-stomp-v2\n  treadle screen --board virtual --png screen.png",
		Args:    cobra.NoArgs,
	}
	unit, pedal := unitFlags(cmd), socketFlag(cmd)
	file := cmd.Flags().String("png", "", "keep a virtual screen's picture in this `FILE`")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		wired, err := screenWiring(cmd, unit, *pedal)
		s := screen.Screen{Pedal: *pedal, Log: cmd.ErrOrStderr()}
		switch {
		case err != nil:
			return err
		case wired.None():
			fmt.Fprintln(cmd.OutOrStdout(), "This unit has no screen. To add one: treadle config set screen=ssd1306")
			return nil
		case *file != "" && !wired.Virtual:
			return usagef("--png is for the virtual board; a real screen cannot be read back")
		case *file != "":
			return screenToFile(cmd.Context(), s, wired, *file)
		case wired.Virtual:
			fmt.Fprintln(cmd.OutOrStdout(), "This board's screen is virtual. See it with 'treadle web', or add --png FILE.")
			return nil
		}
		s.Admit = func(w board.ScreenWiring) bool { return !w.Virtual }
		s.Run(cmd.Context(), wired)
		return nil
	}
	return cmd
}

// screenWiring is the running pedal's, or else what a pedal would start with.
func screenWiring(cmd *cobra.Command, unit *unitPlaces, pedal remote.Client) (wired board.ScreenWiring, err error) {
	ctx, cancel := context.WithTimeout(cmd.Context(), 2*time.Second)
	defer cancel()
	// A setting is in force before it is stored, so the pedal is never behind the file.
	if pedal.Call(ctx, remote.Request{Op: "screen"}, &wired) == nil {
		return wired, nil
	}
	layers, err := unit.stored(cmd)
	if err != nil {
		return wired, err
	}
	return layers.Board().ScreenWiring(), nil
}

// screenToFile replaces the file with each new picture, so that a reader never finds half of one.
func screenToFile(ctx context.Context, s screen.Screen, wired board.ScreenWiring, path string) error {
	if kind, err := os.Stat(path); err == nil && !kind.Mode().IsRegular() {
		return usagef("--png needs an ordinary file, which %s is not", path)
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var console atomic.Pointer[board.Console]
	s.Admit = func(w board.ScreenWiring) bool { return w.Virtual }
	s.Opened = func(c *board.Console, _ board.ScreenWiring) { console.Store(c) }
	running.Go(func() {
		defer stop()
		s.Run(ctx, wired)
	})
	var written []byte
	for ; ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		c := console.Load()
		if c == nil {
			continue
		}
		glass := c.Glass()
		// A screen that is closing goes dark.
		if ctx.Err() != nil || bytes.Equal(glass.Pix, written) {
			continue
		}
		written = glass.Pix
		err := os.WriteFile(path+".part", screen.Encode(glass), 0o666)
		if err == nil {
			err = os.Rename(path+".part", path)
		}
		if err != nil {
			return fmt.Errorf("the picture cannot be kept in %s: %w", path, err)
		}
	}
	return nil
}
