// Package nam reads and plays the captures of Steven Atkinson's Neural Amp
// Modeler: WaveNets, LSTMs, and containers of a full and a lite model.
package nam

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// The limits, each far above any real capture, and checked before the memory
// that they guard is asked for.
const (
	MaxBytes     = 16 << 20
	maxWeights   = 500_000
	maxChannels  = 128 // or an LSTM's cells
	maxStack     = 8   // submodels, layer arrays, or an LSTM's layers
	maxLayers    = 64  // in one array
	maxTaps      = 64
	maxField     = 65536   // frames
	maxHistory   = 2 << 20 // samples, of all channels
	lowestRate   = 8000
	highestRate  = 192000
	assumedRate  = 48000
	oldestFormat = 5 // the second number of the version
	newestFormat = 7
)

// The mends that errors end with.
const (
	exportAgain   = "download or export it again"
	chooseSmaller = "choose a smaller capture"
	chooseCommon  = "choose an A2, an A1 WaveNet or an LSTM capture"
)

// A Capture is a .nam file, ready to play.
type Capture struct {
	Metadata
	Version string
	// Lite is the smallest model of a container, and otherwise Full itself.
	Full, Lite *Model
}

// Metadata is what a capture says of itself. Any of it may be missing.
type Metadata struct {
	Name, Author, Make, Model, Gear, Tone, Date string
	// The analogue levels of a full-scale sine when it was captured.
	InputDBu, OutputDBu *float64
}

// Read checks a .nam file, lays its weights out and prewarms it. It keeps
// nothing of data.
func Read(data []byte) (*Capture, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("the file is over the limit of %d MB for a capture: %s", MaxBytes>>20, chooseSmaller)
	}
	root, err := wellFormed(data)
	if err != nil {
		return nil, err
	}
	file := root.object()
	if err := checkVersion(file.get("version")); err != nil {
		return nil, err
	}
	c := &Capture{Metadata: readMetadata(file.get("metadata").object()), Version: file.get("version").text()}
	if file.get("architecture").is("SlimmableContainer") {
		c.Full, c.Lite, err = readContainer(file)
	} else {
		c.Full, err = readModel(file, nil)
		c.Lite = c.Full
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func checkVersion(v value) error {
	var major, minor, patch int
	if v.absent() {
		return errors.New("this is not a NAM capture, since it gives no version: choose a .nam file")
	}
	_, err := fmt.Sscanf(v.text(), "%d.%d.%d", &major, &minor, &patch)
	switch {
	case err != nil:
		return fmt.Errorf("the capture's version is %s, not three numbers: %s", v, exportAgain)
	case major > 0 || minor > newestFormat:
		return fmt.Errorf("the capture's version is %s, newer than 0.%d: update Treadle", v, newestFormat)
	case major < 0 || minor < oldestFormat:
		return fmt.Errorf("the capture's version is %s, older than 0.%d: export it with a newer trainer", v, oldestFormat)
	}
	return nil
}

// readContainer returns the models that play at the sizes 1 and 0: for each,
// the first whose max_value is above it, or else the last.
func readContainer(file object) (full, lite *Model, err error) {
	entries, err := list(file.get("config").object().get("submodels"), "submodels", maxStack)
	if err != nil {
		return nil, nil, err
	}
	if n := file.get("weights").count(); n > 0 {
		return nil, nil, fmt.Errorf("the container has %d weights of its own, and needs none: %s", n, exportAgain)
	}
	var before float64
	for i, text := range entries {
		entry := text.object()
		size, ok := entry.get("max_value").number()
		if !ok || i > 0 && size <= before {
			return nil, nil, fmt.Errorf("the submodels' max_value does not rise from one to the next: %s", exportAgain)
		}
		before = size
		inner := entry.get("model").object()
		var model *Model
		if err = checkVersion(inner.get("version")); err == nil {
			model, err = readModel(inner, file)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("submodel %d: %w", i+1, err)
		}
		last := i == len(entries)-1
		if lite == nil && (size > 0 || last) {
			lite = model
		}
		if full == nil && (size > 1 || last) {
			full = model
		}
	}
	return full, lite, nil
}

// list returns the 1 to most items of the list called what.
func list(v value, what string, most int) ([]value, error) {
	n := v.count()
	if n == 0 {
		return nil, fmt.Errorf("the capture lists no %s: %s", what, exportAgain)
	}
	if n > most {
		return nil, fmt.Errorf("the capture has %d %s, and the limit is %d: %s", n, what, most, chooseSmaller)
	}
	items := make([]value, 0, n)
	for item := range v.parts() {
		items = append(items, item)
	}
	return items, nil
}

func readMetadata(o object) Metadata {
	level := func(key string) *float64 {
		if dBu, ok := o.get(key).number(); ok {
			return &dBu
		}
		return nil
	}
	m := Metadata{
		Name: o.get("name").text(), Author: o.get("modeled_by").text(),
		Make: o.get("gear_make").text(), Model: o.get("gear_model").text(),
		Gear: o.get("gear_type").text(), Tone: o.get("tone_type").text(),
		InputDBu: level("input_level_dbu"), OutputDBu: level("output_level_dbu"),
	}
	date := o.get("date").object()
	year, noYear := date.get("year").whole("year", 9999)
	month, noMonth := date.get("month").whole("month", 12)
	day, noDay := date.get("day").whole("day", 31)
	if noYear == nil && noMonth == nil && noDay == nil {
		m.Date = fmt.Sprintf("%04d-%02d-%02d", year, month, day)
	}
	return m
}

// printable keeps a stranger's text to one line that cannot steer a terminal.
func printable(s string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(s, ""), func(r rune) bool {
		return r == ' ' || !unicode.IsPrint(r)
	}), " ")
}
