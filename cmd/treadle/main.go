// Treadle is a wah and pedalboard for the Raspberry Pi, and the tools that
// set it up, play it offline and install it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// version is stamped in by the linker.
var version = "dev"

// Headings of the command list in --help.
const (
	groupPlay    = "play"
	groupControl = "control"
	groupUnit    = "unit"
)

// commands is filled by each command's file.
var commands []func() *cobra.Command

func main() {
	// A closed pipe is a failed write, not the end of the pedal or of a command's tidying up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	endings := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	// A second signal ends a command that is slow to stop.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, newRoot()))
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "treadle",
		Short:         "A wah, and a pedalboard around it, for the Raspberry Pi",
		Example:       "  treadle run --board virtual\n  treadle render guitar.wav wah.wav --preset auto-wah",
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddGroup(
		&cobra.Group{ID: groupPlay, Title: "Play:"},
		&cobra.Group{ID: groupControl, Title: "Read and change the pedal:"},
		&cobra.Group{ID: groupUnit, Title: "Set up and check a unit:"},
	)
	for _, command := range commands {
		root.AddCommand(command())
	}
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  source <(treadle completion bash)"
		for _, shell := range completion.Commands() {
			shell.Example = "  " + shell.CommandPath() + " >treadle." + shell.Name()
		}
	}
	return root
}

// usageError is a mistake in the command line, which exits with status 2.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// execute runs a command and returns the exit status.
func execute(ctx context.Context, root *cobra.Command) int {
	// Whatever fails before a command starts is cobra refusing the command line.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateFlagGroups()
		for _, name := range []string{"state", "socket"} {
			if path := cmd.Flag(name); path != nil && path.Value.String() == "" {
				err = fmt.Errorf("--%s needs a path", name)
			}
		}
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	// A file that is missing is the commonest mistake, and the system's words give no mend.
	if missing := new(fs.PathError); errors.As(err, &missing) && errors.Is(err, fs.ErrNotExist) && err.Error() == missing.Error() {
		err = fmt.Errorf("there is no file %q; check its name and its folder", missing.Path)
	}
	if !started {
		fmt.Fprintf(root.ErrOrStderr(), "treadle: %s; see '%s --help'\n", strings.Join(strings.Fields(err.Error()), " "), cmd.CommandPath())
		return 2
	}
	fmt.Fprintln(root.ErrOrStderr(), "treadle:", err)
	if errors.As(err, new(usageError)) {
		return 2
	}
	return 1
}
