package params

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"treadle/firmware/internal/words"
)

// longestText holds any path that a person would type.
const longestText = 1024

// IsText is true for the order, an assign's target and a file's name.
func (p *Param) IsText() bool {
	_, is := p.Default.(string)
	return is && p.Choices == nil
}

// Bindable is false for what a knob or a switch could only set wrongly: a text, and an
// assign's ends, whose range is its target's.
func (p *Param) Bindable() bool { return !p.IsText() && !p.ofAssign("heel", "toe") }

func (p *Param) textRange() string {
	switch {
	case p.Name == "chain.order":
		return "names of blocks, between spaces"
	case p.ofAssign("target"):
		return "off, or a number's name"
	}
	return "a file's name"
}

func (p *Param) parseText(text string) (string, error) {
	text = strings.TrimSpace(text)
	switch {
	case len(text) > longestText || !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }):
		return "", fmt.Errorf("%s: %q is too long, or has a line break or a control character", p.Name, words.Clip(text))
	case p.Name == "chain.order":
		text = strings.Join(strings.Fields(strings.ReplaceAll(words.Fold(text), ",", " ")), " ")
		alone := Defaults()
		p.Set(&alone, text)
		_, err := alone.Sound.Check()
		return text, err
	case p.ofAssign("target"):
		return p.parseTarget(text)
	case text == "":
		return p.Default.(string), nil
	}
	return text, nil
}

func (p *Param) parseTarget(text string) (string, error) {
	if on, err := words.Switch(words.Fold(text)); text == "" || err == nil && !on {
		return "off", nil
	}
	target, err := Find(text)
	switch {
	case err != nil:
		return "", fmt.Errorf("%s: %w", p.Name, err)
	case !target.IsNumber():
		return "", fmt.Errorf("%s: %s is not a number, so nothing can sweep it; it takes %s", p.Name, target.Name, target.Range())
	case !target.Assignable():
		return "", fmt.Errorf("%s: %s is not a knob of a block, the envelope or the LFO, so nothing can sweep it", p.Name, target.Name)
	}
	return target.Name, nil
}

// Assignable reports whether an assign can move the parameter.
func (p *Param) Assignable() bool { return p.Board != nil && p.Board.Assignable() }
