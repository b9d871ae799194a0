package deploy

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// ssh puts the user and host into a ProxyCommand's shell line and its like, so
// they are held to the characters that names and addresses need.
var destination = regexp.MustCompile(`^([\w][\w.-]*@)?([\w][\w.-]*|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*(%[\w.-]+)?)$`)

// statusSSH is ssh's exit status for a failure of its own.
const statusSSH = 255

// link reaches one Pi through the system's ssh. The commands sent are constants:
// whatever comes from the user travels as data on standard input.
type link struct {
	Options
	args []string
}

func newLink(o Options) (*link, error) {
	if !destination.MatchString(o.Host) {
		hint := ""
		if strings.Count(o.Host, ":") == 1 {
			hint = ", and a port with --port"
		}
		return nil, fmt.Errorf("%q is not a host: %w%s", o.Host, ErrHost, hint)
	}
	args := []string{
		"-T", "-o", "RemoteCommand=none", "-o", "ClearAllForwardings=yes",
		// A Pi that loses power says nothing, and must not hang the laptop.
		"-o", "ConnectTimeout=30", "-o", "ServerAliveInterval=10", "-o", "ServerAliveCountMax=6",
	}
	if o.SSHConfig != "" {
		if _, err := os.Stat(o.SSHConfig); err != nil {
			return nil, fmt.Errorf("cannot read the SSH configuration: %w", err)
		}
		args = append(args, "-F", o.SSHConfig)
	}
	if o.Port != 0 {
		args = append(args, "-p", strconv.Itoa(o.Port))
	}
	return &link{o, append(args, "--", o.Host)}, nil
}

// run runs a command on the Pi, hands over each line that it prints, and returns
// its exit status.
func (l *link) run(ctx context.Context, command string, stdin io.Reader, line func(string)) (int, error) {
	cmd := exec.CommandContext(ctx, "ssh", append(l.args[:len(l.args):len(l.args)], command)...)
	out := &lineWriter{line: line}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, out, l.Stderr
	// A ControlPersist master keeps the pipes open after ssh has finished.
	cmd.WaitDelay = 5 * time.Second
	err := cmd.Run()
	if len(out.rest) > 0 {
		line(string(out.rest))
	}
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return 0, errors.New("there is no ssh on this computer; install the OpenSSH client")
	case cmd.ProcessState == nil:
		return 0, fmt.Errorf("cannot run ssh: %w", err)
	case !cmd.ProcessState.Exited():
		return statusSSH, nil
	}
	return cmd.ProcessState.ExitCode(), nil
}

type lineWriter struct {
	line func(string)
	rest []byte
}

func (w *lineWriter) Write(p []byte) (int, error) {
	w.rest = append(w.rest, p...)
	for {
		line, rest, whole := bytes.Cut(w.rest, []byte("\n"))
		if !whole {
			return len(p), nil
		}
		w.line(string(line))
		w.rest = rest
	}
}
