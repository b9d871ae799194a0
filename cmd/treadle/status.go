package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

func init() { commands = append(commands, newStatusCommand) }

func newStatusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "status",
		GroupID: groupControl,
		Short:   "Show what the running pedal is doing",
		Long:    "Show what the running pedal is doing. A warning that has come and gone is shown once.",
		Example: "  treadle status\n  treadle status --json",
		Args:    cobra.NoArgs,
	}
	pedal := socketFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var s remote.Status
		if err := pedal.Call(cmd.Context(), remote.Request{Op: "status"}, &s); err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), s)
		}
		printStatus(cmd.OutOrStdout(), &s)
		return nil
	}
	return cmd
}

// rows returns what prints a labelled line.
func rows(w io.Writer) func(label, format string, args ...any) {
	return func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-9s %s\n", label, printable(fmt.Sprintf(format, args...)))
	}
}

func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

func printStatus(w io.Writer, s *remote.Status) {
	row := rows(w)
	row("state", "%s%s", s.State, when(s.Reason != "", ": "+s.Reason))
	row("preset", "%s%s", s.Preset, when(s.Modified, " (changed, not saved)"))
	if s.Setlist != "" {
		row("setlist", "%s%s", s.Setlist, when(s.Song != "", ": "+s.Song))
	}
	if len(s.Scenes) > 0 {
		row("scene", "%s (%d of %d)", s.Scene, slices.Index(s.Scenes, s.Scene)+1, len(s.Scenes))
	}
	if amp := s.Amp; amp != nil {
		row("amp", "%s, %s, %.0f%% load%s", amp.Name, amp.Size, 100*amp.Load, when(amp.Note != "", "; "+amp.Note))
	}
	row("mode", "%s%s%s", s.Mode, when(s.Resting, ", resting"), when(s.Bypass, ", bypassed"))
	row("position", "%.2f", s.Position)
	row("tempo", "%.1f bpm", s.Tempo)
	if t := s.Tuner; t != nil && t.Note != "" {
		row("tuner", "%s %+.1f cents (%.2f Hz); the output is muted", t.Note, t.Cents, t.Hz)
	} else if t != nil {
		row("tuner", "play one string; the output is muted")
	}
	if s.Learning != "" {
		row("learning", "%s", s.Learning)
	}
	row("board", "%s", s.Board)
	if a := s.Audio; s.State == "playing" {
		row("audio", "%s, %d Hz, %d frames%s%s, %.1f ms%s, %d xruns%s", a.Device, a.Rate, a.Buffer,
			when(a.Periods > 0, fmt.Sprintf(" x %d", a.Periods)), when(a.Channels == 2, ", stereo"), a.LatencyMS,
			delayIn(&a), a.Xruns, when(a.Realtime, ", real-time"))
		row("load", "%.0f%% of the audio thread, %.0f%% in its slow buffers", 100*a.Load, 100*a.LoadPeak)
	}
	row("midi", "%s", cmp.Or(strings.Join(s.MIDI, ", "), "no ports"))
	if len(s.MIDIOut) > 0 {
		row("midi out", "%s", strings.Join(s.MIDIOut, ", "))
	}
	if s.Gig {
		row("gig", "the radios that no pedal uses are off")
	}
	for _, warning := range s.Warnings {
		row("warning", "%s", warning)
	}
}

func delayIn(a *remote.Audio) string {
	if a.BlocksDelayMS > a.WahDelayMS {
		return fmt.Sprintf(" (%.1f ms in the blocks)", a.BlocksDelayMS)
	}
	return when(a.WahDelayMS > 0, fmt.Sprintf(" (%.1f ms in the wah)", a.WahDelayMS))
}

// printable keeps a device's name from driving the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '?'
		}
		return r
	}, text)
}
