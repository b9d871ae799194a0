package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"treadle/board"
	"treadle/deploy"
)

func init() { commands = append(commands, newFlashCommand) }

func newFlashCommand() *cobra.Command {
	var (
		o                  = deploy.Options{Buses: flashBuses}
		profile, builds    string
		web, passwordStdin bool
	)
	cmd := &cobra.Command{
		Use:     "flash [USER@]HOST",
		GroupID: groupUnit,
		Short:   "Install, update or roll back the pedal on a Pi, over SSH",
		Long: "Install, update or roll back the pedal on a Pi, over SSH.\n\n" +
			"The new release goes beside the old one. If it does not prove healthy, the Pi goes\n" +
			"back by itself. Presets, controls and a profile edited on the Pi are never touched.",
		Example: "  treadle flash pi@pedal.local --board reference\n" +
			"  treadle flash pi@pedal.local --web --dry-run\n" +
			"  treadle flash pi@pedal.local --rollback",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			given := cmd.Flags().Changed
			if o.Rollback && (given("board") || given("builds")) {
				return usagef("--rollback returns to the previous build and its profile, so leave out --board and --builds")
			}
			if given("port") && (o.Port < 1 || o.Port > 65535) {
				return usagef("--port is %d; it must be 1 to 65535", o.Port)
			}
			if given("board") {
				if o.Board, err = flashProfile(profile); err != nil {
					return err
				}
			}
			if given("web") {
				o.Web = &web
			}
			o.Host, o.Builds = args[0], flashBuilds(builds)
			o.DefaultBoard, _ = board.Builtin("desktop")
			o.Stdout, o.Stderr = cmd.OutOrStdout(), cmd.ErrOrStderr()
			o.Password = func(prompt string) (string, error) { return flashAskPassword(cmd.Context(), o.Stderr, prompt) }
			if passwordStdin {
				o.Password = flashPipedPassword(cmd.InOrStdin())
			}
			if term.IsTerminal(int(os.Stderr.Fd())) {
				o.Meter = flashMeter
			}
			err = deploy.Flash(cmd.Context(), o)
			if errors.Is(err, deploy.ErrHost) {
				return usageError{err}
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&profile, "board", "", "board profile `NAME|FILE`: "+strings.Join(board.Builtins(), ", ")+" (default: the Pi's own, or desktop)")
	flags.StringVar(&builds, "builds", "", "the `FOLDER` with treadle-arm64 and treadle-armhf, or one build (default: beside this program, its ../lib/treadle, then dist)")
	flags.BoolVar(&o.DryRun, "dry-run", false, "show the plan and change nothing")
	flags.BoolVar(&o.Rollback, "rollback", false, "go back to the previous release")
	flags.BoolVar(&web, "web", false, "turn the editor on and show its link; --web=false turns it off")
	flags.IntVarP(&o.Port, "port", "p", 0, "the Pi's SSH `PORT`")
	flags.StringVarP(&o.SSHConfig, "ssh-config", "F", "", "use this SSH configuration `FILE` in place of your own")
	flags.BoolVar(&passwordStdin, "password-stdin", false, "read sudo's password from standard input, if the Pi wants one")
	_ = cmd.RegisterFlagCompletionFunc("board", cobra.FixedCompletions(board.Builtins(), cobra.ShellCompDirectiveDefault))
	return cmd
}

// flashProfile returns a profile's text, once it is known to be right.
func flashProfile(nameOrPath string) ([]byte, error) {
	text, err := profileText(nameOrPath)
	if err == nil {
		_, err = parseProfile(nameOrPath, text)
	}
	return text, err
}

func flashBuses(profile []byte) (deploy.Buses, error) {
	p, err := parseProfile("board.toml", profile)
	if err != nil {
		return deploy.Buses{}, err
	}
	need := deploy.Buses{SPI: p.UsesSPI() || p.ScreenWiring().UsesSPI(), I2C: p.ScreenWiring().UsesI2C(), UART: p.UsesUART()}
	// A Pi 4 and a Pi 5 have more UARTs on the header.
	if port := regexp.MustCompile(`^/dev/ttyAMA([1-5])$`).FindStringSubmatch(p.MIDI.UART); port != nil {
		need.UART, need.Port = true, int(port[1][0]-'0')
	}
	need.Skewed = need.UART && p.MIDI.Baud == 38400
	return need, nil
}

// flashBuilds lists where make pi, make install-pi and make dist leave the Pi's builds.
func flashBuilds(given string) []string {
	if given != "" {
		return []string{given}
	}
	self, err := os.Executable()
	if err != nil {
		return []string{"dist"}
	}
	return []string{filepath.Dir(self), filepath.Join(self, "../../lib/treadle"), "dist"}
}

func flashAskPassword(ctx context.Context, w io.Writer, prompt string) (string, error) {
	fd := int(os.Stdin.Fd())
	before, err := term.GetState(fd)
	if err != nil {
		return "", errors.New("sudo on the Pi wants a password; run flash in a terminal, or pipe the password in with --password-stdin")
	}
	fmt.Fprint(w, prompt)
	defer fmt.Fprintln(w)
	var password []byte
	typed := make(chan error, 1)
	go func() {
		var err error
		password, err = term.ReadPassword(fd)
		typed <- err
	}()
	select {
	case err := <-typed:
		return string(password), err
	case <-ctx.Done():
		// The read cannot be stopped, and would leave the terminal without its echo.
		return "", errors.Join(ctx.Err(), term.Restore(fd, before))
	}
}

func flashPipedPassword(r io.Reader) func(string) (string, error) {
	lines := bufio.NewScanner(r)
	return func(string) (string, error) {
		if !lines.Scan() {
			return "", errors.New("sudo on the Pi wants a password, and standard input held none; pipe it in as one line")
		}
		return lines.Text(), nil
	}
}

func flashMeter(size int64) io.WriteCloser {
	return progressbar.NewOptions64(size,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription("Sending"),
		progressbar.OptionShowBytes(true),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish())
}
