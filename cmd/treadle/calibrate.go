package main

import (
	"bufio"
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newCalibrateCommand) }

var calibrationSteps = map[string][2]struct{ name, ask string }{
	"pedal": {
		{"heel", "Rock the pedal, leave it at the heel, and press Enter."},
		{"toe", "Push it to the toe, hold it there, and press Enter."},
	},
	"voice": {
		{"oo", `Sing a long "oo" into the microphone, and press Enter while you hold it.`},
		{"ah", `Now a long "ah", and press Enter while you hold it.`},
	},
}

func newCalibrateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "calibrate [pedal|voice]",
		GroupID: groupControl,
		Short:   "Record the range of an expression pedal or of your voice",
		Long: `Record the heel and toe of a MIDI or analogue expression pedal, or your own "oo"
and "ah", and store them. With no keyboard, each step starts after three seconds.`,
		Example:   "  treadle calibrate\n  treadle calibrate voice",
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		ValidArgs: []string{"pedal", "voice"},
	}
	pedal := socketFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := pedal.Call(cmd.Context(), remote.Request{Op: "status", Keep: true}, nil); err != nil {
			return err
		}
		keyboard := bufio.NewReader(cmd.InOrStdin())
		for _, step := range calibrationSteps[append(args, "pedal")[0]] {
			fmt.Fprintln(cmd.ErrOrStderr(), step.ask)
			if err := awaitEnter(cmd.Context(), keyboard); err != nil {
				return err
			}
			if err := tell(cmd, pedal, remote.Request{Op: "calibrate", Name: step.name}); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

func awaitEnter(ctx context.Context, keyboard *bufio.Reader) error {
	pressed := make(chan struct{})
	go func() {
		if _, err := keyboard.ReadString('\n'); err != nil {
			time.Sleep(3 * time.Second)
		}
		close(pressed)
	}()
	select {
	case <-pressed:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
