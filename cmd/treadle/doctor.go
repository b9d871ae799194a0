package main

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/board/health"
)

func init() { commands = append(commands, newDoctorCommand) }

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "doctor",
		GroupID: groupUnit,
		Short:   "Find what is wrong with this unit, and say how to mend it",
		Long: `Check the sound card, MIDI, GPIO, SPI, groups, real-time limits, the CPU governor,
the supply and the heat against a board profile. It changes nothing, and is safe
while the pedal plays. It exits with status 1 if a check fails; warnings do not count.`,
		Example: "  treadle doctor\n  treadle doctor --board reference --audio Scarlett",
		Args:    cobra.NoArgs,
	}
	unitProfile := unitFlags(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print an array of objects with topic, verdict, says and mend")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		profile, err := unitProfile()
		if err != nil {
			return err
		}
		findings := health.Examine(profile)
		if *asJSON {
			err = printJSON(cmd.OutOrStdout(), findings)
		} else {
			doctorPrint(cmd.OutOrStdout(), findings)
		}
		return cmp.Or(err, doctorVerdict(findings))
	}
	return cmd
}

// unitFlags adds --board and --audio to a command that checks this unit.
func unitFlags(cmd *cobra.Command) func() (*board.Profile, error) {
	const flashed = "/etc/treadle/board.toml"
	name := cmd.Flags().String("board", "", "the board profile's `NAME` or file (default "+flashed+" if it exists, or desktop)")
	device := cmd.Flags().String("audio", "", "part of the sound card's `NAME` (default the profile's, or the first USB card)")
	_ = cmd.RegisterFlagCompletionFunc("board", cobra.FixedCompletions(board.Builtins(), cobra.ShellCompDirectiveDefault))
	return func() (*board.Profile, error) {
		usual := "desktop"
		if _, err := os.Stat(flashed); err == nil {
			usual = flashed
		}
		profile, err := loadProfile(cmp.Or(*name, usual))
		if err != nil {
			return nil, err
		}
		profile.Audio.Device = cmp.Or(*device, profile.Audio.Device)
		return profile, nil
	}
}

func doctorPrint(w io.Writer, findings []health.Finding) {
	for _, f := range findings {
		fmt.Fprintf(w, "%-4s  %-12s  %s\n", f.Verdict, f.Topic, printable(f.Says))
		if f.Mend != "" {
			fmt.Fprintf(w, "%20s-> %s\n", "", f.Mend)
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
