package rack

import (
	"fmt"

	"treadle/firmware/internal/library"
)

// mostAtAChange is the load that may be reached while one capture fades into the next, and both play.
const mostAtAChange = 0.95

// verdict is how a file plays, given the room that there is.
type verdict struct {
	way   *way    // nil if it is refused
	load  float64 // of all its channels
	rest  float64 // the load of everything else, as it was then
	why   string  // it is lite, or refused
	tight string  // what to say if it only just fits
}

// judge picks a way to play a file. size is auto, full or lite.
func judge(it *item, size string, channels int, rest float64) verdict {
	full, lite := &it.ways[0], &it.ways[len(it.ways)-1]
	load := func(w *way) float64 { return w.load * float64(channels) }
	fits := func(w *way) bool { return rest+load(w) <= library.MostLoad }
	easy := func(w *way) bool { return fits(w) && rest+2*load(w) <= mostAtAChange }
	figures := func(w *way) string {
		return fmt.Sprintf("%.0f%% of the audio thread's time, beside %.0f%% for the rest of the sound", 100*load(w), 100*rest)
	}

	v := verdict{way: full, rest: rest}
	if size == "lite" {
		v.way = lite
	} else if size == "auto" && lite != full && !easy(full) {
		v.way, v.why = lite, "its full model would take "+figures(full)
	}
	switch {
	case !fits(v.way):
		mend := "choose a lighter one, or switch other blocks off"
		if v.way != lite && fits(lite) {
			mend = "set amp.size to auto or lite"
		}
		return verdict{rest: rest, why: fmt.Sprintf("%q would take %s, and %.0f%% in all is safe; %s", it.file.Name, figures(v.way), 100*library.MostLoad, mend)}
	case !easy(v.way):
		v.tight = fmt.Sprintf("%q takes %s, so a change to another like it may click", it.file.Name, figures(v.way))
	}
	v.load = load(v.way)
	return v
}
