package panel

import (
	"errors"
	"fmt"
	"image"

	"periph.io/x/conn/v3/i2c"
	"periph.io/x/devices/v3/ssd1306"
	"periph.io/x/devices/v3/ssd1306/image1bit"
)

// OLEDSize is an SSD1306's.
var OLEDSize = image.Pt(128, 64)

const (
	oledCommands = 0x00 // the control byte before them
	oledNothing  = 0xE3
	oledIsOff    = 1 << 6 // in the status byte
)

// oledAddress is a bus on which every transfer goes to one chip. periph's driver knows only 0x3C.
type oledAddress struct {
	i2c.BusCloser
	address uint16
}

func (b oledAddress) Tx(_ uint16, w, r []byte) error { return b.BusCloser.Tx(b.address, w, r) }

// FindOLED returns the address at which an SSD1306 answers. It changes nothing on the screen.
func FindOLED(bus i2c.Bus) (address uint16, err error) {
	for _, address := range []uint16{0x3C, 0x3D} {
		if bus.Tx(address, []byte{oledCommands, oledNothing}, nil) == nil {
			return address, nil
		}
	}
	return 0, errors.New("no screen answers on I2C at 0x3C or 0x3D; check its power, SDA to GPIO2 and SCL to GPIO3")
}

type oled struct {
	bus  oledAddress
	chip *ssd1306.Dev
	bits *image1bit.VerticalLSB
	// tells is false for a chip that does not say that it is on just after it was turned on.
	tells bool
}

// OpenOLED sets up an SSD1306, and takes over the bus.
func OpenOLED(bus i2c.BusCloser, flip bool) (Panel, error) {
	address, err := FindOLED(bus)
	if err != nil {
		bus.Close()
		return nil, err
	}
	o := &oled{bus: oledAddress{bus, address}, bits: image1bit.NewVerticalLSB(image.Rectangle{Max: OLEDSize})}
	o.chip, err = ssd1306.NewI2C(o.bus, &ssd1306.Opts{W: OLEDSize.X, H: OLEDSize.Y, MirrorVertical: flip, MirrorHorizontal: flip})
	if err == nil {
		// periph chooses horizontal addressing, and then places its bytes with commands
		// that the datasheet gives for page addressing alone.
		err = o.command(0x20, 0x02)
	}
	if err != nil {
		bus.Close()
		return nil, oledLost(err)
	}
	o.tells = o.saysOn()
	return o, nil
}

func (o *oled) command(bytes ...byte) error {
	return o.bus.Tx(0, append([]byte{oledCommands}, bytes...), nil)
}

func (o *oled) saysOn() bool {
	status := make([]byte, 1)
	return o.bus.Tx(0, []byte{oledCommands}, status) == nil && status[0]&oledIsOff == 0
}

func (o *oled) Draw(picture *image.RGBA) error {
	for y := range OLEDSize.Y {
		for x := range OLEDSize.X {
			o.bits.SetBit(x, y, picture.RGBAAt(x, y).G >= 0x80)
		}
	}
	_, err := o.chip.Write(o.bits.Pix)
	return oledLost(err)
}

func (o *oled) Tend() error {
	if o.tells && !o.saysOn() {
		return oledLost(errors.New("it is not on"))
	}
	return oledLost(o.command(oledNothing))
}

func (o *oled) Close() {
	_ = o.chip.Halt() // a chip that is gone is dark
	o.bus.Close()
}

func oledLost(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the screen has stopped answering (%w); check its four wires", err)
}
