package board

import (
	"cmp"
	"time"

	"periph.io/x/conn/v3/physic"

	"treadle/board/internal/header"
	"treadle/board/internal/parts"
	"treadle/board/internal/wipers"
	"treadle/gpio"
)

const (
	defaultPulseMS  = 40
	defaultClockKHz = 500
)

func (f footswitch) fit(rack *parts.Rack, pins parts.Pins, stomp func(action string), longHold func()) {
	kind := gpio.Switch{Hold: f.Hold != "", LongHold: true, Latching: f.Latching, NormallyClosed: f.NormallyClosed}
	actions := map[gpio.Gesture]word{gpio.Press: f.Press, gpio.Hold: f.Hold}
	parts.FitFootswitch(rack, pins, f.Pin.number(), kind, func(gesture gpio.Gesture) {
		if action := actions[gesture]; action != "" {
			stomp(string(action))
		} else if gesture == gpio.LongHold {
			longHold()
		}
	})
}

func (r *relay) coils() parts.Coils {
	if r.Pin != "" {
		return parts.Coils{Set: r.Pin.number(), ActiveLow: r.ActiveLow}
	}
	pulse := time.Duration(orDefault(r.PulseMS, defaultPulseMS)) * time.Millisecond
	return parts.Coils{Set: r.Set.number(), Reset: r.Reset.number(), Pulse: pulse, ActiveLow: r.ActiveLow}
}

// DropRelay joins the guitar straight to the amp, while no pedal is running. It
// looks at nothing else in the profile, and does nothing without a real relay.
func (p *Profile) DropRelay() error { return p.dropRelay(new(header.Header)) }

func (p *Profile) dropRelay(pins wiring) error {
	defer pins.Close()
	if p.Relay == nil || p.Virtual {
		return nil
	}
	if err := (&Profile{Relay: p.Relay}).Check(nil, nil); err != nil {
		return err
	}
	return p.Relay.coils().Drop(pins)
}

func (a *adc) chip() wipers.Chip {
	bus, chip := a.Port.numbers()
	clock := physic.Frequency(orDefault(a.ClockKHz, defaultClockKHz)) * physic.KiloHertz
	return wipers.Chip{Kind: chips[a.Chip], Bus: bus, Select: chip, Clock: clock}
}

const treadleTarget = "position"

func (w wiper) target() string { return string(cmp.Or(w.Target, treadleTarget)) }

// wipers lists the jacks, which tell rock where they are, and the pots, which tell turn.
func (p *Profile) wipers(rock, turn func(name, target string, value float64)) (all []wipers.Wiper) {
	add := func(w wiper, jack bool, tell func(name, target string, value float64)) {
		name, target := w.name(), w.target()
		all = append(all, wipers.Wiper{
			Channel: *w.Channel, Reverse: w.Reverse, Jack: jack, Treadle: jack && target == treadleTarget,
			Tell: func(value float64) { tell(name, target, value) },
		})
	}
	for _, w := range p.Jacks {
		add(w, true, rock)
	}
	for _, w := range p.Pots {
		add(w, false, turn)
	}
	return all
}

// ProbeADC says why the pots and jacks cannot be read, with the mend. It is nil
// if no real ADC is used, and it disturbs nothing that a running pedal holds.
func (p *Profile) ProbeADC() error { return p.probeADC(new(header.Header)) }

func (p *Profile) probeADC(bus wipers.Bus) error {
	if !p.UsesSPI() {
		return nil
	}
	if err := p.Check(nil, nil); err != nil {
		return err
	}
	return wipers.Probe(bus, p.ADC.chip(), p.wipers(nil, nil))
}
