package remote

// Event is a line of the "monitor" stream: what arrived, or what it changed.
type Event struct {
	Time float64 `json:"time"` // seconds since the pedal started
	From string  `json:"from"` // midi, switch, pot, jack, or pedal for a change
	Text string  `json:"text"`
}

// Frame is a line of the "watch" stream, which sends 25 a second.
type Frame struct {
	// Revision changes with anything in "values" but the position, and with "preset.list".
	Revision int     `json:"revision"`
	Mode     string  `json:"mode"`
	Position float64 `json:"position"`
	Bypass   bool    `json:"bypass"`
	Resting  bool    `json:"resting"`
	Sweep    float64 `json:"sweep"`
	Hz       float64 `json:"hz"`
	Volume   float64 `json:"volume"`
	Tuner    *Tuner  `json:"tuner"`
	Load     float64 `json:"load"` // as in [Audio]
	// Response is the wah's gain in dB at frequencies spaced evenly in pitch from 50 Hz to 10 kHz.
	Response []float32 `json:"response"`
	// Scope has a row for each 10 ms since the last frame: input peak, output peak, sweep, envelope.
	Scope  [][4]float32 `json:"scope"`
	Panel  []Part       `json:"panel,omitempty"` // on the virtual board
	Blocks []Block      `json:"blocks,omitempty"`
	// Assigned is where the assigns have the parameters that they move.
	Assigned map[string]float64 `json:"assigned,omitempty"`
}

// Glance is a line of the "glance" stream, which sends one at the start and one for each change.
type Glance struct {
	Mode   string   `json:"mode"`
	Bypass bool     `json:"bypass"`
	Song   string   `json:"song,omitempty"`
	Preset string   `json:"preset"`
	Scene  string   `json:"scene,omitempty"`
	Blocks []string `json:"blocks"`           // those that are on
	Looper string   `json:"looper,omitempty"` // as [Block.State]
	Tuner  *Tuner   `json:"tuner"`
}

// Block is what one pedal of the board is doing.
type Block struct {
	Name    string    `json:"name"`
	On      bool      `json:"on"`
	Ringing bool      `json:"ringing,omitempty"` // it is off, but its tail is still heard
	Value   float32   `json:"value,omitempty"`   // its own meter, such as a gain reduction in dB
	State   string    `json:"state,omitempty"`   // its own word, such as "recording"
	Curve   []float32 `json:"curve,omitempty"`   // as [Frame.Response]
}

// Part is a footswitch, LED, relay, pot or expression jack of the virtual board.
type Part struct {
	Kind  string  `json:"kind"`
	Name  string  `json:"name"`
	Does  string  `json:"does"`
	Value float64 `json:"value"`
}

// Sound is a line of the "listen" stream: the pedal's output.
type Sound struct {
	Rate int    `json:"rate"`
	PCM  []byte `json:"pcm"` // mono, 16-bit, little-endian
}

// Loop is a line of the "looper.save" stream, which ends when all its frames have been sent.
type Loop struct {
	Rate     int    `json:"rate"`
	Channels int    `json:"channels"`
	Frames   int    `json:"frames"` // in all the lines together
	PCM      []byte `json:"pcm"`    // 32-bit floats, little-endian, with the channels interleaved
}
