package alsa

import (
	"fmt"
	"testing"
	"testing/fstest"
)

func text(s string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(s)} }

var pi = fstest.MapFS{
	"proc/asound/cards": text(` 0 [Headphones     ]: bcm2835_headpho - bcm2835 Headphones
                      bcm2835 Headphones
 1 [C920           ]: USB-Audio - HD Pro Webcam C920
                      HD Pro Webcam C920 at usb-xhci-hcd.1-1, high speed
 2 [USB            ]: USB-Audio - Scarlett 2i2 USB
                      Focusrite Scarlett 2i2 USB at usb-0000:01:00.0-1.2, high speed
 3 [Split          ]: simple-card - Split codec
                      Split codec
10 [Loopback       ]: Loopback - Loopback
                      Loopback 1
`),
	"proc/asound/pcm": text(`00-00: bcm2835 Headphones : bcm2835 Headphones : playback 8
01-00: USB Audio : USB Audio : capture 1
02-00: USB Audio : USB Audio : playback 1 : capture 1
03-00: DAC hifi-0 : DAC hifi-0 : playback 1
03-01: ADC hifi-1 :  : capture 1
10-00: Loopback PCM : Loopback PCM : playback 8 : capture 8
10-01: Loopback PCM : Loopback PCM : playback 8 : capture 8
`),
	"proc/asound/card2/pcm0p/sub0/status":    text("closed\n"),
	"proc/asound/card2/pcm0p/sub0/hw_params": text("access: MMAP_INTERLEAVED\nrate: 48000 (48000/1)\nperiod_size: 48\nbuffer_size: 96\n"),
	"proc/asound/card2/pcm0c/sub0/status":    text("state: RUNNING\nowner_pid   : 901\ntrigger_time: 12.5\n"),
	"proc/asound/card10/pcm0p/sub0/status":   text("state: RUNNING\nowner_pid   : 901\n"),
	"proc/asound/card10/pcm0p/sub1/status":   text("closed\n"),
	"proc/901/status":                        text("Name:\tdata-loop.0\nTgid:\t900\nPid:\t901\n"),
	"proc/900/comm":                          text("pipewire\n"),
}

func TestANameFindsItsCard(t *testing.T) {
	for name, want := range map[string]string{
		"":                                 "2:0,0 ",
		"SCARLETT":                         "2:0,0 ",
		"focusrite":                        "2:0,0 ",
		"Scarlett 2i2 USB: Audio (hw:1,0)": "2:0,0 ",
		"Scarlett 2i2 USB: -":              "2:0,0 ",
		"hw:2":                             "2:0,0 ",
		"hw:0,0":                           "0:-1,0 ",
		"Loopback":                         "10:0,0 ",
		"Loopback: PCM (plughw:0,1)":       "10:1,1 ",
		"split":                            "3:1,0 ",
		"webcam":                           "",
		"system":                           "",
	} {
		got := ""
		for _, r := range Match(Cards(pi), name) {
			got += fmt.Sprintf("%d:%d,%d ", r.Card.Number, r.In, r.Out)
		}
		if got != want {
			t.Errorf("%q finds %q, want %q", name, got, want)
		}
	}
}

func TestACardIsBusyOnlyWhenNothingOfItIsFree(t *testing.T) {
	scarlett, loopback := Match(Cards(pi), "scarlett")[0], Match(Cards(pi), "loopback")[0]
	if h, busy := scarlett.Holder(pi); !busy || h != (Holder{900, "pipewire"}) {
		t.Errorf("the Scarlett: %v, %v", h, busy)
	}
	if h, busy := loopback.Holder(pi); busy {
		t.Errorf("the loopback is held by %v", h)
	}
	if rate, period, periods := scarlett.Settled(pi); rate != 48000 || period != 48 || periods != 2 {
		t.Errorf("it settled on %d Hz and %d frames x %d", rate, period, periods)
	}
}
