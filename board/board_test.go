package board

import (
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"treadle/board/internal/sim"
	"treadle/midi"
)

// bench is a real board's header whose chip and bus can be made to fail.
type bench struct {
	sim.Header
	noChip, noBus atomic.Bool
	miso          atomic.Pointer[func(frame []byte)] // what the wire makes of an answer

	mu     sync.Mutex
	frames map[[3]byte]int
	ports  int // open now
}

func (b *bench) Pin(number int) (gpio.PinIO, error) {
	if b.noChip.Load() {
		return nil, errors.New("no chip")
	}
	return b.Header.Pin(number)
}

func (b *bench) SPI(bus, chip int) (spi.PortCloser, error) {
	port, err := b.Header.SPI(bus, chip)
	if err != nil {
		return nil, err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.ports++
	return tappedADC{port.(*sim.ADC), b}, nil
}

type tappedADC struct {
	*sim.ADC
	bench *bench
}

func (a tappedADC) Connect(physic.Frequency, spi.Mode, int) (spi.Conn, error) { return a, nil }

func (a tappedADC) Tx(w, r []byte) error {
	if a.bench.noBus.Load() {
		return errors.New("bus fault")
	}
	a.bench.mu.Lock()
	defer a.bench.mu.Unlock()
	a.bench.frames[[3]byte(w)]++
	err := a.ADC.Tx(w, r)
	if wire := a.bench.miso.Load(); wire != nil {
		(*wire)(r)
	}
	return err
}

func (a tappedADC) Close() error {
	a.bench.mu.Lock()
	defer a.bench.mu.Unlock()
	a.bench.ports--
	return nil
}

const wahShell = `
footswitch = [{pin = 17, press = "mode"}]
led = [{pin = 5, shows = "mode"}]
relay = {set = 12, reset = 16}
`

func TestAChipThatComesLateIsOneWarningAndThenWorks(t *testing.T) {
	pins := new(bench)
	pins.noChip.Store(true)
	play(t, profile(t, wahShell), pins, func(r *rig) {
		toe, lit, engaged := pins.Switch(17, false, false), pins.Load(5, false), pins.Latch(12, 16, false)
		r.warned("no chip")
		r.Show(Lamps{Audio: true, Wah: true})
		r.wait(time.Minute)
		r.warned("no chip")
		r.told()

		pins.noChip.Store(false)
		r.wait(9 * time.Second)
		r.warned()
		if err := toe.Move(true); err != nil || !lit() || !engaged() {
			t.Errorf("LED %v, relay %v, switch %v", lit(), engaged(), err)
		}
		r.wait(2 * time.Second)
		r.told("mute true", "mute false", "mode")
	})
}

func TestOnePinThatFailsLeavesTheRest(t *testing.T) {
	pins := new(bench)
	pins.Load(17, false) // refuses to be an input
	lit := pins.Load(5, false)
	pins.Latch(12, 16, false)
	play(t, profile(t, wahShell), pins, func(r *rig) {
		r.Show(Lamps{Wah: true})
		r.wait(ms)
		r.warned("a footswitch on GPIO17 does not work")
		if !lit() {
			t.Error("the LED is dark")
		}
	})
}

func TestALatchingRelayLeftInByAPowerCutIsResetAtBoot(t *testing.T) {
	pins := new(bench)
	engaged := pins.Latch(12, 16, false)
	if set, _ := pins.Pin(12); set.Out(gpio.High) != nil || !engaged() {
		t.Fatal("the relay did not set")
	}
	play(t, profile(t, "relay = {set = 12, reset = 16}"), pins, func(r *rig) {
		if r.wait(0); engaged() {
			t.Error("the guitar goes into a pedal with no sound")
		}
	})
}

func TestAFailingBusMovesNothingAndUnusedChannelsAreNeverRead(t *testing.T) {
	pins := &bench{frames: map[[3]byte]int{}}
	converter := pins.ADC(10)
	p := profile(t, "adc = {chip = 'MCP3008'}\npot = [{channel = 1, target = 'wah.q'}]\nexpression = [{channel = 7}]")
	play(t, p, pins, func(r *rig) {
		r.wait(time.Second)
		r.movements()
		for outage, warnings := range map[time.Duration][]string{50 * ms: nil, 5 * time.Second: {"the ADC on SPI0.0 cannot be read (bus fault)"}} {
			pins.noBus.Store(true)
			r.wait(outage)
			r.warned(warnings...)
			pins.noBus.Store(false)
			r.wait(9 * time.Second)
			r.warned()
			if moved := r.movements(); len(moved) > 0 {
				t.Errorf("an outage of %v moved %v", outage, moved)
			}
		}
		converter.SetInput(7, 1)
		r.wait(time.Second)
		if moved := r.movements(); !slices.Equal(moved["jack channel 7 position"], []float64{1}) {
			t.Errorf("afterwards it moved %v", moved)
		}
	})
	if sent := pins.frames; len(sent) != 2 || sent[[3]byte{1, 0x90, 0}] == 0 || sent[[3]byte{1, 0xF0, 0}] == 0 || pins.ports != 0 {
		t.Errorf("sent %X, and left %d ports open", slices.Collect(maps.Keys(pins.frames)), pins.ports)
	}
}

func TestARestingJackIsReadLessOftenAndWakesAtOnce(t *testing.T) {
	pins := &bench{frames: map[[3]byte]int{}}
	converter := pins.ADC(10)
	play(t, profile(t, "adc = {chip = 'MCP3008'}\nexpression = [{channel = 0}]"), pins, func(r *rig) {
		readsInASecond := func() int {
			pins.mu.Lock()
			clear(pins.frames)
			pins.mu.Unlock()
			r.wait(time.Second)
			pins.mu.Lock()
			defer pins.mu.Unlock()
			return pins.frames[[3]byte{1, 0x80, 0}]
		}
		r.wait(time.Second)
		converter.SetInput(0, 0)
		r.wait(time.Minute)
		r.movements()
		resting := readsInASecond()
		converter.SetInput(0, 1)
		r.wait(25 * ms)
		moved := r.movements()
		if rocking := readsInASecond(); resting != 50 || rocking != 200 || len(moved) != 1 {
			t.Errorf("%d reads at rest and %d in use; after 25 ms it had moved %v", resting, rocking, moved)
		}
	})
}

func TestAProfileThatWasNeverCheckedTouchesNoPin(t *testing.T) {
	play(t, &Profile{Pots: []wiper{{Target: "wah.q"}}, LEDs: []led{{Pin: "GPIO5", Shows: "mode"}}}, new(bench), func(r *rig) {
		r.Show(Lamps{Wah: true})
		r.warned("the board profile is not used")
	})
}

type deaf struct{}

func (deaf) MIDI(midi.Event)              {}
func (deaf) Stomp(string)                 {}
func (deaf) Turn(string, string, float64) {}
func (deaf) Rock(string, string, float64) {}
func (deaf) Mute(bool)                    {}

// BenchmarkIdleSecond's memory figures are the garbage that a second of rest makes.
func BenchmarkIdleSecond(b *testing.B) {
	board := Open(profile(b, "virtual"), nil, deaf{})
	defer board.Close()
	b.ReportAllocs()
	for b.Loop() {
		for range 50 {
			board.Show(Lamps{Audio: true, Wah: true})
			time.Sleep(20 * ms)
		}
	}
}
