package firmware

import (
	"encoding/json"

	"treadle/firmware/internal/shelf"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// Shelf answers a preset or setlist operation that needs no sound straight from a
// state folder, as a running pedal would over its socket.
func Shelf(state string, r remote.Request) (result json.RawMessage, warnings []string, err error) {
	answer, warnings, err := shelf.Offline(store.Open(state), r)
	if err == nil {
		result, err = json.Marshal(answer)
	}
	return result, warnings, err
}
