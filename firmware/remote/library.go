package remote

// LibraryFile is a row of "amp.list" or "cab.list". "amp.show" and "cab.show" fill in the rest.
type LibraryFile struct {
	Name   string   `json:"name"`
	Bytes  int64    `json:"bytes"`
	UsedBy []string `json:"used_by"` // presets

	About []Fact   `json:"about,omitempty"`
	Notes []string `json:"notes,omitempty"`
	// Costs are measured on the machine that answers, for one channel at this rate and buffer.
	Costs  []Cost `json:"costs,omitempty"`
	Rate   int    `json:"rate,omitempty"`
	Buffer int    `json:"buffer,omitempty"`
}

// Fact is something that a file says of itself.
type Fact struct {
	Label string `json:"label"`
	Text  string `json:"text"`
}

// Cost is the time that one way of playing a file takes.
type Cost struct {
	Size       string  `json:"size"` // full or lite
	Kind       string  `json:"kind"` // such as "A2 Full"
	NSPerFrame float64 `json:"ns_per_frame"`
	Load       float64 `json:"load"` // the share of the audio thread's time
	Fits       bool    `json:"fits"` // with nothing else on
}

// Imported is the answer to "amp.import" and "cab.import".
type Imported struct {
	Imported []string `json:"imported"` // the names in the library
	Notes    []string `json:"notes"`    // such as why a file of a zip was left out
}

// Amp is the capture that plays.
type Amp struct {
	Name string  `json:"name"`
	Size string  `json:"size"`           // full or lite
	Load float64 `json:"load"`           // as measured before it went live
	Note string  `json:"note,omitempty"` // why it is lite
}
