package sim

import (
	"errors"
	"math"
	"math/rand/v2"
	"sync"

	"periph.io/x/conn/v3"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

const (
	noise = 1.5 / 1023 // either side, as a fraction of the reference

	// Every wiper lies in the middle for its first conversions, as it would
	// on a pedal that is switched on before anyone touches it.
	middle          = 0.5
	bootConversions = 30
)

// ADC is an MCP3008 or MCP3208 with a wiper on each input. It follows the
// datasheet's serial timing clock by clock, so a frame may begin anywhere.
type ADC struct {
	bits int

	mu          sync.Mutex
	inputs      [8]float64
	conversions [8]int // up to bootConversions
	dice        *rand.Rand
}

// ADC wires a converter of 10 or 12 bits.
func (h *Header) ADC(bits int) *ADC {
	h.adc = &ADC{bits: bits, dice: rand.New(rand.NewPCG(1, 2))}
	for channel := range h.adc.inputs {
		h.adc.inputs[channel] = middle
	}
	return h.adc
}

// SetInput moves a channel's wiper, from 0 to 1.
func (a *ADC) SetInput(channel int, voltage float64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.inputs[channel] = voltage
}

// Input returns where a channel's wiper is.
func (a *ADC) Input(channel int) float64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.inputs[channel]
}

// Tx is one frame with the chip selected. After the start bit come the
// single-ended bit, three of channel, a clock to sample, a null bit and the
// result. Until the null bit the output floats, which reads as ones here.
func (a *ADC) Tx(w, r []byte) error {
	if len(w) != len(r) {
		return errors.New("SPI reads as many bytes as it writes")
	}
	const addressed, sampled, null = 4, 5, 6
	clock, address, result := -1, 0, 0 // clock counts from the start bit
	for i := range 8 * len(w) {
		in, out := int(w[i/8]>>(7-i%8)&1), 0
		if clock >= 0 || in == 1 {
			clock++
		}
		switch {
		case clock <= 0:
			out = 1
		case clock <= addressed:
			address, out = address<<1|in, 1
		case clock == sampled:
			result, out = a.convert(address), 1
		case clock > null && clock <= null+a.bits:
			out = result >> (null + a.bits - clock) & 1
		}
		r[i/8] = r[i/8]<<1 | byte(out)
	}
	return nil
}

func (a *ADC) convert(address int) int {
	a.mu.Lock()
	defer a.mu.Unlock()
	channel := address & 7
	voltage := a.inputs[channel]
	if address&8 == 0 { // differential, against the other input of its pair
		voltage -= a.inputs[channel^1]
	} else if a.conversions[channel] < bootConversions {
		a.conversions[channel]++
		voltage = middle
	}
	voltage += noise * (2*a.dice.Float64() - 1)
	return int(math.Round(min(max(voltage, 0), 1) * float64(int(1)<<a.bits-1)))
}

// Connect refuses what the chip could not follow.
func (a *ADC) Connect(_ physic.Frequency, mode spi.Mode, bits int) (spi.Conn, error) {
	if mode != spi.Mode0 && mode != spi.Mode3 || bits != 8 {
		return nil, errors.New("the converter needs SPI mode 0 or 3 and words of 8 bits")
	}
	return a, nil
}

// TxPackets takes each packet as a frame.
func (a *ADC) TxPackets(packets []spi.Packet) error {
	for _, packet := range packets {
		if err := a.Tx(packet.W, packet.R); err != nil {
			return err
		}
	}
	return nil
}

// Duplex is full, as SPI's is.
func (*ADC) Duplex() conn.Duplex { return conn.Full }

// LimitSpeed does nothing: the model keeps up with any clock.
func (*ADC) LimitSpeed(physic.Frequency) error { return nil }

// Close does nothing: the port can be connected again.
func (*ADC) Close() error { return nil }

func (*ADC) String() string { return "simulated ADC" }
