package main

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/cmd/treadle/internal/config"
	"treadle/firmware"
	"treadle/firmware/remote"
)

const flashedProfile = "/etc/treadle/board.toml"

// unitPlaces is where a command finds how this unit is set up.
type unitPlaces struct {
	board, state *string
}

// unitFlags adds --board and --state.
func unitFlags(cmd *cobra.Command) *unitPlaces {
	name := cmd.PersistentFlags().String("board", "", "the board profile's `NAME` or file (default "+flashedProfile+" if it exists, or desktop)")
	_ = cmd.RegisterFlagCompletionFunc("board", cobra.FixedCompletions(board.Builtins(), cobra.ShellCompDirectiveDefault))
	return &unitPlaces{board: name, state: stateFlag(cmd)}
}

func cardFlag(cmd *cobra.Command, device *string) {
	cmd.Flags().StringVar(device, "audio", "", "part of the sound card's `NAME` (default as 'treadle config' shows)")
}

// stored is the settings that a pedal would start with, if it were given no flags.
func (u *unitPlaces) stored(cmd *cobra.Command) (config.Layers, error) {
	usual := "desktop"
	if _, err := os.Stat(flashedProfile); err == nil {
		usual = flashedProfile
	}
	profile, err := loadProfile(cmp.Or(*u.board, usual))
	if err != nil {
		return config.Layers{}, err
	}
	values, damage := firmware.StoredConfig(*u.state)
	layers := config.Layers{Profile: profile, Stored: values}
	_, warnings := layers.Resolve()
	warn(cmd, append(warnings, damage)...)
	return layers, nil
}

// askPedal is not answered if the command should turn to the state folder instead.
// Naming only one of --socket and --state chooses it.
func askPedal(cmd *cobra.Command, r remote.Request, result any) (answered bool, err error) {
	bySocket, byState := cmd.Flags().Changed("socket"), cmd.Flags().Changed("state")
	if byState && !bySocket {
		return false, nil
	}
	err = remote.Client(cmd.Flag("socket").Value.String()).Call(cmd.Context(), r, result)
	if errors.Is(err, remote.ErrNoPedal) && (byState || !bySocket) {
		return false, nil
	}
	return true, err
}
