package main

import (
	"reflect"
	"strings"
	"testing"
)

func TestTheRelayIsFoundInAProfileThatCannotStart(t *testing.T) {
	const relay = "[relay] # latching\nset = 12\n\n  reset = 16\n"
	want, err := parseProfile("good.toml", []byte(relay))
	if err != nil {
		t.Fatal(err)
	}
	for story, text := range map[string]string{
		"an action that is gone": relay + "[[footswitch]]\npin = 4\npress = 'boost'\n",
		"a newer format":         "format = 99\n" + relay + "[laser]\npin = 4\n",
		"a typing mistake":       "[[led]\npin = 5\n" + relay,
		"cut short":              relay + "  [adc]\nchip = \"MCP",
		"saved on Windows":       strings.ReplaceAll("nmae = 'x'\n"+relay+"[adc]\n", "\n", "\r\n"),
		"on one line":            "nmae = 'x'\nrelay = {set = 12, reset = 16}\n[adc]\n",
		"dotted":                 "nmae = 'x'\nrelay.set = 12\nrelay.reset = 16\n",
	} {
		if got, err := salvageRelay("my.toml", []byte(text)); err != nil || !reflect.DeepEqual(got.Relay, want.Relay) {
			t.Errorf("%s: got %+v, %v", story, got, err)
		}
	}
	if got, err := salvageRelay("my.toml", []byte("nmae = 'x'\nvirtual = true\n"+relay)); err != nil || !got.Virtual {
		t.Errorf("a simulated relay would move real pins: %+v, %v", got, err)
	}
	if _, err := salvageRelay("my.toml", []byte("name = 'x'\n[relay]\nset = 99\n")); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("a mistake in the relay itself gives %v", err)
	}
}
