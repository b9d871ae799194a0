package board

import (
	"fmt"

	"treadle/gpio"
)

func (b *Board) fitFootswitches() {
	for _, f := range b.profile.Footswitches {
		actions := map[gpio.Gesture]word{gpio.Press: f.Press, gpio.Hold: f.Hold}
		act := func(gesture gpio.Gesture) {
			if action := actions[gesture]; action != "" {
				b.player.Stomp(string(action))
			}
		}
		b.fit(func() (job, error) {
			line, err := b.wiring.Pin(f.Pin.number())
			if err != nil {
				return nil, err
			}
			kind := gpio.Switch{Hold: f.Hold != "", Latching: f.Latching, NormallyClosed: f.NormallyClosed}
			footswitch, err := gpio.NewFootswitch(line, kind)
			return func() error {
				return pinTrouble("a footswitch", f.Pin, footswitch.Watch(b.ctx, act))
			}, pinTrouble("a footswitch", f.Pin, err)
		})
	}
}

// pinTrouble words the failure of a part on a pin, and passes nil through.
func pinTrouble(part string, p pin, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s on %s does not work (%w); see with gpioinfo whether a program or an overlay has the pin", part, p, err)
}
