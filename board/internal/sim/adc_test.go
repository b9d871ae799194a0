package sim

import "testing"

// The first two frames are the datasheets' own; the third is not aligned to a byte.
func TestTheADCAnswersTheDatasheetsFrames(t *testing.T) {
	for _, c := range []struct {
		bits, channel int
		frame         [3]byte
		shift, want   int
	}{
		{10, 5, [3]byte{0x01, 0xD0, 0}, 0, 256},
		{12, 5, [3]byte{0x07, 0x40, 0}, 0, 1024},
		{10, 2, [3]byte{0xD0, 0, 0}, 7, 256},
	} {
		adc := new(Header).ADC(c.bits)
		adc.SetInput(c.channel, 0.25)
		var answer [3]byte
		for range bootConversions + 1 {
			if err := adc.Tx(c.frame[:], answer[:]); err != nil {
				t.Fatal(err)
			}
		}
		// The null bit is kept, so a one there spoils the result.
		got := (int(answer[0])<<16 | int(answer[1])<<8 | int(answer[2])) >> c.shift & (2<<c.bits - 1)
		if slack := c.want / 128; got < c.want-slack || got > c.want+slack {
			t.Errorf("% X: answered % X, which is %d; want about %d", c.frame, answer, got, c.want)
		}
	}
}
