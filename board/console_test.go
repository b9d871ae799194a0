package board

import (
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"treadle/board/internal/sim"
)

// stand is a console over simulated wires, in a bubble's time.
type stand struct {
	*Console
	t     *testing.T
	cable *sim.Cable

	mu      sync.Mutex
	touches []Touch
}

var consoles = map[string]string{
	"ssd1306":  "[screen]\nchip = \"SSD1306\"\n[encoder]\na = 20\nb = 21\npush = 12\n",
	"pi-stomp": "pi-stomp-v2",
	"virtual":  "virtual",
}

// onEachScreen calls before with the screen not yet started, and then story.
func onEachScreen(t *testing.T, before, story func(s *stand)) {
	for name, source := range consoles {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s := &stand{Console: &Console{wired: profile(t, source).ScreenWiring()}, t: t}
				if before != nil {
					before(s)
				}
				s.wire()
				s.start(func(touch Touch) {
					s.mu.Lock()
					defer s.mu.Unlock()
					s.touches = append(s.touches, touch)
				})
				defer s.Close()
				story(s)
			})
		})
	}
}

func (s *stand) wire() {
	if s.pins == nil {
		s.simulate()
	}
	switch glass := s.glass.(type) {
	case *sim.SSD1306:
		s.cable = &glass.Cable
	case *sim.ILI9341:
		s.cable = &glass.Cable
	}
}

func (s *stand) wait(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// noise has only colours that the screen can show exactly.
func (s *stand) noise(seed uint64) *image.RGBA {
	size, colour := s.Size()
	picture, random := image.NewRGBA(image.Rectangle{Max: size}), rand.New(rand.NewPCG(seed, 0))
	for pixel := range slices.Chunk(picture.Pix, 4) {
		r, g, b := byte(random.IntN(32)), byte(random.IntN(64)), byte(random.IntN(32))
		if copy(pixel, []byte{r<<3 | r>>2, g<<2 | g>>4, b<<3 | b>>2, 0xFF}); !colour {
			copy(pixel, bytes.Repeat([]byte{r & 1 * 0xFF}, 3))
		}
	}
	return picture
}

func (s *stand) shows(want *image.RGBA, when string) {
	s.t.Helper()
	if !bytes.Equal(s.Glass().Pix, want.Pix) {
		s.t.Errorf("%s, the glass does not show the picture; warnings: %q", when, s.Warnings())
	}
}

func (s *stand) warned(want string) {
	s.t.Helper()
	if got := strings.Join(s.Warnings(), "\n"); !strings.Contains(got, want) || want == "" && got != "" {
		s.t.Errorf("warnings: %q, want %q", got, want)
	}
}

func (s *stand) felt(want ...Touch) {
	s.t.Helper()
	s.wait(time.Second)
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Equal(s.touches, want) {
		s.t.Errorf("touches: %v, want %v", s.touches, want)
	}
	s.touches = nil
}

func (s *stand) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func TestTheGlassShowsEveryPixelAndOnlyChangesAreSent(t *testing.T) {
	onEachScreen(t, nil, func(s *stand) {
		first := s.noise(1)
		s.Show(first)
		s.wait(200 * time.Millisecond)
		s.shows(first, "at the start")
		// Half a millisecond at 24 MHz is what the pi-Stomp's ADC may have to wait.
		if sent := s.cable.Traffic(); sent.Longest > 1500 {
			s.t.Errorf("a transfer of %d bytes", sent.Longest)
		}

		s.Show(s.noise(1))
		s.wait(time.Millisecond)
		if sent := s.cable.Traffic(); sent.Bytes != 0 {
			s.t.Errorf("the same picture took %d bytes", sent.Bytes)
		}

		spotted := s.noise(1)
		draw.Draw(spotted, image.Rect(101, 37, 109, 43), image.White, image.Point{}, draw.Src)
		s.Show(spotted)
		s.wait(time.Millisecond)
		s.shows(spotted, "after a small change")
		if sent := s.cable.Traffic(); sent.Bytes > 8*6*2+22 {
			s.t.Errorf("48 pixels took %d bytes", sent.Bytes)
		}

		for range 12 {
			s.wait(time.Second / 2)
			s.shows(spotted, "left alone")
		}
		s.warned("")
		s.Close()
		dark := image.NewRGBA(first.Rect)
		draw.Draw(dark, dark.Rect, image.NewUniform(color.Black), image.Point{}, draw.Src)
		s.shows(dark, "closed")
	})
}

func TestAScreenMountedUpsideDown(t *testing.T) {
	onEachScreen(t, func(s *stand) { s.wired.Screen.Flip = true }, func(s *stand) {
		s.Show(s.noise(1))
		s.wait(time.Second)
		want := s.noise(1)
		pixels := slices.Collect(slices.Chunk(want.Pix, 4))
		slices.Reverse(pixels)
		want.Pix = slices.Concat(pixels...)
		s.shows(want, "flipped")
	})
}

func TestAScreenIsFoundLateAndAgainAfterALooseWire(t *testing.T) {
	onEachScreen(t, func(s *stand) { s.wire(); s.cable.Plug(false) }, func(s *stand) {
		picture := s.noise(1)
		s.Show(picture)
		s.wait(20 * time.Second)
		if s.wired.Screen.Chip == oled {
			s.warned("no screen answers on I2C at 0x3C or 0x3D; check its power")
		}
		s.must(s.Turn(1))
		s.felt(TurnRight)

		s.cable.Plug(true)
		s.wait(10 * time.Second)
		s.shows(picture, "plugged in late")
		s.warned("")

		s.cable.Plug(false)
		s.cable.Plug(true)
		s.wait(10 * time.Second)
		s.shows(picture, "after a loss of power that no transfer met")
	})
}

func TestAStuckBusHoldsNobodyUp(t *testing.T) {
	var free func()
	onEachScreen(t, func(s *stand) { s.wire(); free = s.cable.Jam() }, func(s *stand) {
		for _, when := range []string{"stuck from the start", "stuck in use"} {
			for seed := range uint64(5) {
				s.Show(s.noise(seed))
				s.wait(time.Second)
			}
			s.warned("the screen's bus is stuck")
			s.must(s.Turn(-1))
			s.felt(TurnLeft)
			free()
			s.wait(time.Second)
			s.shows(s.noise(4), when)
			s.warned("")
			free = s.cable.Jam()
		}
		s.Show(s.noise(9))
		s.wait(time.Second)
		s.Close() // the bubble fails if this waits for the bus
		free()
	})
}

func TestABouncingEncoderCountsEachClickOnce(t *testing.T) {
	for _, half := range []bool{false, true} {
		onEachScreen(t, func(s *stand) { s.wired.Encoder.HalfStep = half }, func(s *stand) {
			for _, clicks := range []int{3, -2, 1, -1} {
				s.must(s.Turn(clicks))
			}
			s.felt(TurnRight, TurnRight, TurnRight, TurnLeft, TurnLeft, TurnRight, TurnLeft)
			s.must(s.Push(true))
			s.must(s.Push(false))
			s.felt(Press)
			s.must(s.Push(true))
			s.felt(Hold)
			s.must(s.Push(false))
			s.felt()
		})
	}
}

func TestProbeFindsAnOLEDAtEitherAddress(t *testing.T) {
	wired := profile(t, consoles["ssd1306"]).ScreenWiring()
	for address, found := range map[uint16]bool{0x3C: true, 0x3D: true, 0x1A: false} {
		pins := new(sim.Header)
		pins.SSD1306(address)
		if err := wired.probe(pins); (err == nil) != found {
			t.Errorf("at %#x: %v", address, err)
		}
	}
}

func TestAScreenMustFitTheBoard(t *testing.T) {
	const adc = "[adc]\nchip = \"MCP3008\"\n[[expression]]\nchannel = 0\n"
	for text, want := range map[string]string{
		"[screen]\nflip = true":                                            "the screen has no chip",
		"[screen]\nchip = \"sh1106\"":                                      "must be SSD1306 or ILI9341",
		"[screen]\nchip = \"ssd1306\"\ndc = 4":                             "remove port, dc",
		"[screen]\nchip = \"ssd1306\"\n[relay]\npin = 3":                   "GPIO3 is used by both the relay and the screen's I2C bus",
		"[screen]\nchip = \"ili9341\"":                                     "needs its D/C pin",
		"[screen]\nchip = \"ili9341\"\ndc = 9":                             "GPIO9 is used by both the screen's SPI port and",
		"[screen]\nchip = \"ili9341\"\ndc = 4\nclock_khz = 5":              "from 1000 to 64000",
		"[screen]\nchip = \"ili9341\"\ndc = 4\n" + adc:                     "SPI0.0 is used by both the ADC and the screen",
		"[encoder]\na = 4\nb = 5":                                          "needs three pins",
		"[encoder]\na = 4\nb = 4\npush = 5":                                "the encoder's A and the encoder's B",
		"[screen]\nchip = \"ili9341\"\nport = \"SPI0.1\"\ndc = 10\n" + adc: "GPIO10 is used by both",
	} {
		p, err := decode(text + "\n")
		if err == nil {
			err = p.Check(nil, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

func TestAChosenScreenKeepsTheProfilesWiringOrFindsRoom(t *testing.T) {
	for _, c := range []struct {
		board  string
		choice ScreenChoice
		want   string
	}{
		{"pi-stomp-v2", ScreenChoice{"ili9341", true, "4,17,1"},
			`{"screen":{"chip":"ili9341","flip":true,"port":"SPI0.0","dc":"GPIO6","reset":"GPIO5","clock_khz":24000},"encoder":{"a":"GPIO4","b":"GPIO17","push":"GPIO1"}}`},
		{"pi-stomp-v2", ScreenChoice{Encoder: "17,4,1"}, `{}`},
		{"reference", ScreenChoice{Chip: "ili9341"}, `{"screen":{"chip":"ili9341","port":"SPI0.1","dc":"GPIO25"}}`},
		{"reference", ScreenChoice{"ssd1306", false, "20, 21, gpio12"}, `{"screen":{"chip":"ssd1306"},"encoder":{"a":"GPIO20","b":"GPIO21","push":"GPIO12"}}`},
	} {
		p, err := profile(t, c.board).WithScreen(c.choice)
		if err != nil {
			t.Fatal(err)
		}
		var back ScreenWiring
		got, _ := json.Marshal(p.ScreenWiring())
		if string(got) != c.want || json.Unmarshal(got, &back) != nil || back != p.ScreenWiring() {
			t.Errorf("%s with %v: %s, read back as %v", c.board, c.choice, got, back)
		}
	}
}
