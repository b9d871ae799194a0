package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newBackupCommand, newRestoreCommand) }

func newBackupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "backup FILE",
		GroupID: groupControl,
		Short:   "Pack everything that you have made into a zip file",
		Long: `Pack your presets, setlists, bindings, settings, amps and cabs into a zip file; - is
standard output. The editor's secret and the hotspot's password are left out.`,
		Example: "  treadle backup friday.zip",
		Args:    cobra.ExactArgs(1),
	}
	socketFlag(cmd)
	stateFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if args[0] == "-" {
			return backUp(cmd, cmd.OutOrStdout())
		}
		file, err := staged.Create(args[0])
		if err != nil {
			return err
		}
		defer file.Discard()
		if err := backUp(cmd, file); err != nil {
			return err
		}
		return staged.Commit(file)
	}
	return cmd
}

func backUp(cmd *cobra.Command, to io.Writer) error {
	return reach(cmd, func(pedal remote.Client) error {
		return pedal.Download(cmd.Context(), remote.Request{Op: "backup"}, func(_ remote.File, content io.Reader) error {
			_, err := io.Copy(to, content)
			return err
		})
	}, func(state string) error { return firmware.Backup(state, to) })
}

func newRestoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "restore FILE",
		GroupID: groupControl,
		Short:   "Put a backup in the place of what is there",
		Long: `Put a backup in the place of what is there, all of it or none; - is standard input.
What it replaces is kept in the state folder, under replaced/.`,
		Example: "  treadle restore friday.zip",
		Args:    cobra.ExactArgs(1),
	}
	socketFlag(cmd)
	stateFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var said string
		name := args[0]
		if name == "-" {
			name = "standard input"
		}
		err := withFile(cmd, args[0], remote.MostBackup, func(file *io.SectionReader) error {
			return reach(cmd, func(pedal remote.Client) error {
				return pedal.Upload(cmd.Context(), remote.Request{Op: "restore", Name: name, Size: file.Size()}, file, &said)
			}, func(state string) (err error) {
				said, err = firmware.Restore(state, name, file, file.Size())
				return err
			})
		})
		if err == nil {
			_, err = fmt.Fprintln(cmd.OutOrStdout(), said)
		}
		return err
	}
	return cmd
}
