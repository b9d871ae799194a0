package parts

import (
	"testing"
	"unicode"

	"periph.io/x/conn/v3/gpio"
)

func TestQuadrature(t *testing.T) {
	// A small letter is a contact closing, and a capital is it opening.
	for _, c := range []struct{ story, edges, want string }{
		{"clockwise", "abAB", "+"},
		{"back", "baBA", "-"},
		{"every edge bounces", "aAabBbAaABbB", "+"},
		{"a contact chatters at rest", "aAaAbBbB", ""},
		{"a hand changes its mind", "abAaBA", ""},
		{"an edge is reported twice", "aabAAB", "+"},
		{"edges are lost, and the next click counts", "aBAabAB", "+"},
		{"there and back", "abABabABbaBA", "++-"},
	} {
		q, got := Quadrature{levels: [2]gpio.Level{gpio.High, gpio.High}}, ""
		for _, edge := range c.edges {
			got += []string{"-", "", "+"}[1+q.edge(int(unicode.ToLower(edge)-'a'), gpio.Level(unicode.IsUpper(edge)))]
		}
		if got != c.want {
			t.Errorf("%s: %q, want %q", c.story, got, c.want)
		}
	}
}
