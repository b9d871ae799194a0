package remote

// Scenes is the answer to "scene.list": the loaded preset's, with any unsaved edits.
type Scenes struct {
	Preset  string   `json:"preset"`
	Send    []string `json:"send"`    // the preset's own messages, such as "channel=2 program=14"
	Playing int      `json:"playing"` // an index of Scenes, if there are any
	Scenes  []Scene  `json:"scenes"`
}

// Scene is its preset with a few values changed.
type Scene struct {
	Name string         `json:"name"`
	Set  map[string]any `json:"set"`
	Send []string       `json:"send"`
}

// Setlist is a row of "setlist.list".
type Setlist struct {
	Name    string `json:"name"`
	Songs   []Song `json:"songs"`
	Playing *int   `json:"playing"` // an index of Songs, or null unless the list is in use
}

// Song is a row of a setlist.
type Song struct {
	Title   string  `json:"title"`
	Preset  string  `json:"preset"`
	Scene   string  `json:"scene,omitempty"`
	Tempo   float64 `json:"tempo,omitempty"`
	Missing bool    `json:"missing,omitempty"` // there is no such preset
	// MissingScene is true if the preset is there, and has no such scene.
	MissingScene bool `json:"missing_scene,omitempty"`
}
