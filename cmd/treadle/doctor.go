package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/board/health"
	"treadle/cmd/treadle/internal/config"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newDoctorCommand) }

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "doctor",
		GroupID: groupUnit,
		Short:   "Find what is wrong with this unit, and say how to mend it",
		Long: `Check the sound card and its mixer, MIDI, GPIO, the ADC, the screen, groups, real-time
limits, the CPU governor, the supply and the heat against the board profile and the
settings, and ask the running pedal whether sound flows. It changes nothing, and is safe
while the pedal plays. It exits with status 1 if a check fails; warnings do not count.`,
		Example: "  treadle doctor\n  treadle doctor --board reference --audio Scarlett",
		Args:    cobra.NoArgs,
	}
	unit := unitFlags(cmd)
	socketFlag(cmd)
	var flags config.Values
	cardFlag(cmd, &flags.Audio.Device)
	asJSON := cmd.Flags().Bool("json", false, "print an array of objects with topic, verdict, says and mend")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		status := new(remote.Status)
		answered, unreached := askPedal(cmd, remote.Request{Op: "status", Keep: true}, status)
		if !answered || unreached != nil {
			status = nil
		}
		layers, err := doctorSettings(cmd, unit, status)
		if err != nil {
			return err
		}
		layers.Flags = flags
		values, _ := layers.Resolve()
		wanted := &layers.Profile.Audio
		wanted.Device, wanted.VoiceInput = values.Audio.Device, values.Audio.VoiceInput
		wanted.Input = slices.Max(append(values.Audio.Inputs, 1))
		findings := health.Examine(layers.Board())
		findings = slices.Concat(findings, doctorPedal(status, unreached, findings), doctorLastFailure(os.DirFS("/")))
		if *asJSON {
			err = printJSON(cmd.OutOrStdout(), findings)
		} else {
			doctorPrint(cmd.OutOrStdout(), findings)
		}
		return cmp.Or(err, doctorVerdict(findings))
	}
	return cmd
}

// doctorSettings are those of the running pedal, whose status is s, or else the stored ones.
func doctorSettings(cmd *cobra.Command, unit *unitPlaces, s *remote.Status) (layers config.Layers, err error) {
	if s == nil {
		return unit.stored(cmd)
	}
	ownBoard := *unit.board == ""
	if _, err := os.Stat(flashedProfile); err != nil && ownBoard && slices.Contains(board.Builtins(), s.Board) {
		*unit.board = s.Board
	}
	layers, err = unit.stored(cmd)
	// A pedal of the first release has no settings to tell of.
	var settings []config.Setting
	if _, unknown := askPedal(cmd, remote.Request{Op: "config"}, &settings); unknown == nil && ownBoard {
		layers = layers.Recall(settings)
	}
	return layers, err
}

func doctorPrint(w io.Writer, findings []health.Finding) {
	for _, f := range findings {
		fmt.Fprintf(w, "%-4s  %-12s  %s\n", f.Verdict, f.Topic, printable(f.Says))
		if f.Mend != "" {
			fmt.Fprintf(w, "%20s-> %s\n", "", printable(f.Mend))
		}
	}
}

func doctorVerdict(findings []health.Finding) error {
	failed := 0
	for _, f := range findings {
		if f.Verdict == health.Broken {
			failed++
		}
	}
	if failed == 0 {
		return nil
	}
	return fmt.Errorf("%d of %d checks failed; the mend is given with each", failed, len(findings))
}
