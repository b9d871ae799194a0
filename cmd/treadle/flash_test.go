package main

import (
	"os"
	"strings"
	"testing"

	"treadle/board"
	"treadle/deploy"
)

// flashRig has an ssh that notes its arguments and finds no Pi.
func flashRig(t *testing.T) *rig {
	r := newRig(t)
	r.env = append(r.env, "PATH="+r.dir)
	for name, text := range map[string]string{
		"ssh":        "#!/bin/sh\nprintf '%s\\n' \"$@\" >ssh-args\nexit 255\n",
		"my config":  "",
		"twice.toml": "[[footswitch]]\npin = 17\npress = \"mode\"\n[[footswitch]]\npin = 17\npress = \"tap\"\n",
	} {
		if err := os.WriteFile(r.path(name), []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return r
}

func TestFlashRefusesAMistakeBeforeItConnects(t *testing.T) {
	r := flashRig(t)
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{nil, 2, "flash --help"},
		{[]string{"--", "-v"}, 2, "is not a host"},
		{[]string{"stand-in:2222"}, 2, "--port"},
		{[]string{"stand-in", "--port", "70000"}, 2, "1 to 65535"},
		{[]string{"stand-in", "--rollback", "--board", "reference"}, 2, "leave out --board"},
		{[]string{"stand-in", "--board", "referense"}, 1, "pi-stomp-v2"},
		{[]string{"stand-in", "--board", "twice.toml"}, 1, "twice.toml, line 5"},
		{[]string{"stand-in", "--ssh-config", "missing"}, 1, "cannot read the SSH configuration"},
	} {
		_, said, status := r.try(append([]string{"flash"}, c.args...)...)
		if status != c.status || !strings.Contains(said, c.want) || strings.Count(said, "\n") != 1 {
			t.Errorf("flash %q: exit %d and %q, want exit %d and one line with %q", c.args, status, said, c.status, c.want)
		}
	}
	if _, err := os.Stat(r.path("ssh-args")); err == nil {
		t.Error("ssh was run")
	}
}

func TestFlashHandsItsPortAndConfigurationToSSH(t *testing.T) {
	r := flashRig(t)
	_, said, status := r.try("flash", "pi@stand-in", "-p", "2222", "-F", "my config")
	args, _ := os.ReadFile(r.path("ssh-args"))
	if status != 1 || !strings.Contains(said, "cannot log in") || !strings.Contains(string(args), "-F\nmy config\n-p\n2222\n--\npi@stand-in\n") {
		t.Errorf("exit %d and %q, after ssh was given:\n%s", status, said, args)
	}

	r.env = append(r.env, "PATH="+t.TempDir())
	if _, said, _ := r.try("flash", "pi@stand-in"); !strings.Contains(said, "install the OpenSSH client") {
		t.Errorf("with no ssh, flash said %q", said)
	}
}

func TestFlashKnowsWhichBusesEachBoardNeeds(t *testing.T) {
	builtin := func(name string) string {
		text, _ := board.Builtin(name)
		return string(text)
	}
	for profile, want := range map[string]deploy.Buses{
		builtin("desktop"):                  {},
		builtin("virtual"):                  {},
		builtin("reference"):                {SPI: true, UART: true},
		builtin("pi-stomp-v2"):              {SPI: true, UART: true, Skewed: true},
		"[midi]\nuart = \"/dev/ttyAMA3\"\n": {UART: true, Port: 3},
		"[midi]\nuart = \"/dev/ttyUSB0\"\n": {},
	} {
		if got, err := flashBuses([]byte(profile)); got != want || err != nil {
			t.Errorf("needs %+v, %v; want %+v for:\n%s", got, err, want, profile)
		}
	}
}
