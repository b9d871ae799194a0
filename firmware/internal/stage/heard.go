package stage

import (
	"treadle/firmware/internal/controls"
	"treadle/midi"
)

// heard is what earlier messages have left behind on each channel.
type heard [16]channelHeard

type channelHeard struct {
	values [128]uint8 // each controller's last, plus one
	down   [128]bool  // by note
	bank   bankSelect
}

func (h *heard) on(channel uint8) *channelHeard { return &h[(channel-1)&15] }

// bankSelect holds until the next. Some controllers send one half and some the other,
// so a half that was sent for an earlier program is not mixed with a new one.
type bankSelect struct {
	coarse, fine int
	used         bool
}

func (b *bankSelect) hear(cc, value int) {
	if b.used {
		*b = bankSelect{}
	}
	if cc == controls.BankCoarse {
		b.coarse = value
	} else {
		b.fine = value
	}
}

// OtherChannel is a channel besides this one on which a controller has been heard, or 0.
func (s *Stage) OtherChannel(control controls.Control, channel int) int {
	for i := range s.heard {
		if control.Kind == midi.ControlChange && i+1 != channel && s.heard[i].values[control.Number] > 0 {
			return i + 1
		}
	}
	return 0
}
