package live

import (
	"context"
	"time"

	"github.com/coreos/go-systemd/v22/daemon"

	"treadle/firmware"
)

// supervise tells systemd that the pedal is up, and feeds its watchdog only while
// the control loop turns and the audio is moving or honestly waiting.
func supervise(ctx context.Context, pedal *firmware.Pedal, sound *sound) {
	if underSystemd, _ := daemon.SdNotify(false, daemon.SdNotifyReady); !underSystemd {
		return
	}
	every := time.Second
	if limit, _ := daemon.SdWatchdogEnabled(false); limit > 0 {
		every = min(every, limit/4)
	}
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		if card := sound.card(); pedal.Responds() && card.Alive() {
			status := card.Status()
			line := "waiting: " + status.Reason
			if status.Playing {
				line = "playing on " + status.Device
			}
			_, _ = daemon.SdNotify(false, daemon.SdNotifyWatchdog+"\nSTATUS="+line)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
