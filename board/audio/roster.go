package audio

import (
	"regexp"
	"slices"
	"time"

	"treadle/board/internal/alsa"
)

// roster decides which of several cards that fit is the player's. The one that
// plays is never left for a newcomer. Once it is lost, a card that is plugged in
// plays at once; one that was there all along only stands in, after a pause.
type roster struct {
	own        string    // the card that the player is taken to have chosen
	lost       time.Time // when it last played
	bystanders []string  // were there, and not chosen, while it played
	dead       []seat    // are listed, but give no sound
	standIn    bool      // a bystander plays, until own is plugged in again
	ownLeft    bool      // own has been seen to be away since it last played
}

// seat tells two cards of one make apart, for as long as both are plugged in.
type seat struct {
	number int
	name   string
}

func seatOf(r alsa.Route) seat { return seat{r.Card.Number, r.Card.Name} }

// grace is long enough to push a loose plug back in.
const grace = 3 * time.Second

// A headset has an input and an output, but no guitar and no amp. Playing
// through it would only take the relay out of true bypass.
var headset = regexp.MustCompile(`(?i)head(set|phone)|handset|ear(phone|bud|pod)|speakerphone|webcam|camera`)

// pick returns nil if none of the routes should be tried now.
func (r *roster) pick(routes []alsa.Route, now time.Time) *alsa.Route {
	// Replugging a card is asking for it.
	r.bystanders = slices.DeleteFunc(r.bystanders, func(name string) bool { return !among(routes, name) })
	r.dead = slices.DeleteFunc(r.dead, func(s seat) bool {
		return !slices.ContainsFunc(routes, func(route alsa.Route) bool { return seatOf(route) == s })
	})
	var best *alsa.Route
	least := 0
	for _, route := range routes {
		name, rank := route.Card.Name, 2
		switch bystander := slices.Contains(r.bystanders, name); {
		case name == r.own:
			rank = 1
		case bystander && (headset.MatchString(name) || now.Sub(r.lost) < grace):
			continue
		case bystander || headset.MatchString(name):
			rank = 3
		}
		// The dead take turns, the longest dead first.
		rank += 3 * (1 + slices.Index(r.dead, seatOf(route)))
		if best == nil || rank < least {
			best, least = &route, rank
		}
	}
	return best
}

// began is called when sound flows through a card.
func (r *roster) began(playing alsa.Route) {
	r.dead = slices.DeleteFunc(r.dead, func(s seat) bool { return s == seatOf(playing) })
	r.standIn, r.ownLeft = slices.Contains(r.bystanders, playing.Card.Name), false
	if !r.standIn {
		r.own = playing.Card.Name
	}
}

// ended is called as the sound stops, so that it also sees the cards that were
// plugged in meanwhile.
func (r *roster) ended(routes []alsa.Route, now time.Time) {
	if !r.standIn {
		r.lost = now
	}
	for _, route := range routes {
		if name := route.Card.Name; name != r.own && !slices.Contains(r.bystanders, name) {
			r.bystanders = append(r.bystanders, name)
		}
	}
}

// failed sends a card to the back of the queue.
func (r *roster) failed(route alsa.Route) {
	r.dead = append(slices.DeleteFunc(r.dead, func(s seat) bool { return s == seatOf(route) }), seatOf(route))
}

// returned is true when the player's own card has been away and is there again.
func (r *roster) returned(routes []alsa.Route) bool {
	there := among(routes, r.own)
	if !there {
		r.ownLeft = true
		r.dead = slices.DeleteFunc(r.dead, func(s seat) bool { return s.name == r.own })
	}
	return there && r.ownLeft
}

func among(routes []alsa.Route, name string) bool {
	return slices.ContainsFunc(routes, func(route alsa.Route) bool { return route.Card.Name == name })
}
