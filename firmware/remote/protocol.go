// Package remote talks to a running pedal over its control socket. A connection
// carries one request, a line of JSON, and then one reply or a stream of them.
// docs/socket.md describes it.
package remote

import "encoding/json"

// Request is an operation and whichever arguments it takes.
type Request struct {
	Op      string   `json:"op"`
	Name    string   `json:"name,omitempty"`    // of a parameter, target, preset, part or calibration step
	To      string   `json:"to,omitempty"`      // a preset's new name
	Set     []string `json:"set,omitempty"`     // NAME=VALUE
	Program *int     `json:"program,omitempty"` // -1 for none
	Bank    *int     `json:"bank,omitempty"`    // of a program
	Index   *int     `json:"index,omitempty"`   // a song's or a scene's place
	Data    []byte   `json:"data,omitempty"`    // a preset file, or MIDI bytes
	Replace bool     `json:"replace,omitempty"` // an import may replace a user preset
	Kind    string   `json:"kind,omitempty"`    // of a virtual part
	Value   float64  `json:"value,omitempty"`   // of a virtual part
	Keep    bool     `json:"keep,omitempty"`    // status leaves past warnings unread
	Size    int64    `json:"size,omitempty"`    // of a file that follows the request's line, in place of Data
}

// Reply is one line from the pedal.
type Reply struct {
	Error  string          `json:"error,omitempty"`
	Result json.RawMessage `json:"result,omitempty"`
}

// Status is the answer to "status".
type Status struct {
	Version  string   `json:"version"`
	State    string   `json:"state"`            // playing or waiting
	Reason   string   `json:"reason,omitempty"` // why it waits
	Mode     string   `json:"mode"`
	Position float64  `json:"position"`
	Bypass   bool     `json:"bypass"`
	Resting  bool     `json:"resting"` // auto-engage has the wah out
	Preset   string   `json:"preset"`
	Modified bool     `json:"modified"` // the sound has unsaved changes
	Tempo    float64  `json:"tempo"`
	Tuner    *Tuner   `json:"tuner"`              // null while it is off
	Learning string   `json:"learning,omitempty"` // the target that learn is listening for
	Board    string   `json:"board"`
	Audio    Audio    `json:"audio"`
	MIDI     []string `json:"midi"`
	Warnings []string `json:"warnings"`
	Scene    string   `json:"scene,omitempty"`  // the name of the one that plays
	Scenes   []string `json:"scenes,omitempty"` // the names of the preset's
	Setlist  string   `json:"setlist,omitempty"`
	Song     string   `json:"song,omitempty"`     // its title
	Amp      *Amp     `json:"amp,omitempty"`      // while a capture plays
	MIDIOut  []string `json:"midi_out,omitempty"` // the ports that the pedal sends to
	Gig      bool     `json:"gig,omitempty"`      // gig mode has the radios off
	// Goroutines shows a leak, as nothing outside the process can count them.
	Goroutines int `json:"goroutines"`
}

// Audio is the state of the sound card.
type Audio struct {
	Device        string  `json:"device"`
	Rate          int     `json:"rate"`
	Buffer        int     `json:"buffer"`
	Periods       int     `json:"periods"`         // buffers in the card's queue
	Channels      int     `json:"channels"`        // of the output
	Inputs        int     `json:"inputs"`          // of the guitar
	LatencyMS     float64 `json:"latency_ms"`      // the card's, plus BlocksDelayMS
	WahDelayMS    float64 `json:"wah_delay_ms"`    // 0 for all but the FIR model
	BlocksDelayMS float64 `json:"blocks_delay_ms"` // of all the blocks, the wah included
	Xruns         uint64  `json:"xruns"`
	Realtime      bool    `json:"realtime"`
	Locked        bool    `json:"locked"`
	// The time that the callback takes.
	MedianUS float64 `json:"callback_median_us"`
	P999US   float64 `json:"callback_p999_us"`
	WorstUS  float64 `json:"callback_worst_us"`
	// The share of a buffer's time that the callback has taken in the last second or so:
	// on average, and in its slow buffers. At 1 the sound drops out.
	Load     float64 `json:"load"`
	LoadPeak float64 `json:"load_peak"`
}

// Tuner is what the tuner hears.
type Tuner struct {
	Note  string  `json:"note"` // empty for nothing
	Hz    float64 `json:"hz"`
	Cents float64 `json:"cents"`
}

// Param describes a parameter; "params" answers with all of them.
type Param struct {
	Name       string   `json:"name"`
	Type       string   `json:"type"`  // number, choice, switch or text
	Block      string   `json:"block"` // the block, source or assign that it belongs to
	Unit       string   `json:"unit"`
	Min        *float64 `json:"min,omitempty"`
	Max        *float64 `json:"max,omitempty"`
	Taper      string   `json:"taper,omitempty"` // linear or log
	Choices    []string `json:"choices,omitempty"`
	Range      string   `json:"range"` // in words
	Default    any      `json:"default"`
	Help       string   `json:"help"`
	Assignable bool     `json:"assignable,omitempty"`
}

// Values is the answer to "values".
type Values struct {
	Values   map[string]any      `json:"values"`
	Matter   []string            `json:"matter"`            // the parameters that can be heard with this model and source
	Dormant  []string            `json:"dormant,omitempty"` // those that would be, if their block were on
	Bound    map[string][]string `json:"bound"`             // the controllers of each target, such as "CC11"
	Order    []string            `json:"order"`             // the blocks, from the guitar to the amp
	Preset   string              `json:"preset"`
	Modified bool                `json:"modified"`
}

// Preset is a row of "preset.list".
type Preset struct {
	Name    string `json:"name"`
	Program *int   `json:"program"`
	Bank    int    `json:"bank,omitempty"`
	Source  string `json:"source"` // factory or user
}
