package presets

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"treadle/firmware/internal/words"
)

// NoProgram is the program of a preset that no Program Change loads.
const NoProgram = -1

// Slot is the Bank Select and the Program Change that load a preset.
type Slot struct{ Bank, Program int }

// NoSlot is the slot of a preset that MIDI does not load.
var NoSlot = Slot{Program: NoProgram}

func (s Slot) String() string {
	if s.Bank == 0 {
		return fmt.Sprint("program ", s.Program)
	}
	return fmt.Sprintf("program %d of bank %d", s.Program, s.Bank)
}

// checkSlot accepts banks and programs of 0 to 127, and NoSlot.
func (s Slot) checkSlot() error {
	switch {
	case s.Program < NoProgram || s.Program > 127:
		return outOfRange("program", s.Program)
	case s.Bank < 0 || s.Bank > 127:
		return outOfRange("bank", s.Bank)
	case s.Bank != 0 && s.Program == NoProgram:
		return words.AtKey("bank", errors.New("a bank needs a program too, from 0 to 127"))
	}
	return nil
}

func outOfRange(key string, given int) error {
	return words.AtKey(key, fmt.Errorf("%s %d is out of range; it takes 0 to 127", key, given))
}

func (s Slot) order() int {
	if s.Program == NoProgram {
		return math.MaxInt
	}
	return 128*s.Bank + s.Program
}

// parseSlot reads PROGRAM or BANK:PROGRAM.
func parseSlot(text string) (Slot, bool) {
	before, after, banked := strings.Cut(text, ":")
	if !banked {
		before, after = "0", before
	}
	bank, badBank := strconv.Atoi(before)
	program, badProgram := strconv.Atoi(after)
	return Slot{bank, program}, badBank == nil && badProgram == nil
}
