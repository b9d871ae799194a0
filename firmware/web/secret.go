package web

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"treadle/firmware/settings"
)

const (
	secretFile = "web-secret"
	// A secret is at least 26 characters of base 32, which is 128 bits and more.
	secretLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
	secretLength  = 26
	rereadEvery   = 250 * time.Millisecond
)

var errDamaged = errors.New("it is damaged")

// NewSecret replaces the secret in a state folder. A running editor notices, and
// closes every page that has the old one.
func NewSecret(state string) error { return writeSecret(state, os.Rename) }

// ensureSecret writes nothing if there is a secret already, so that the folder may be read-only.
func ensureSecret(state string) (string, error) {
	text, err := readSecret(state)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = writeSecret(state, placeFirst)
	case errors.Is(err, errDamaged):
		err = NewSecret(state)
	default:
		return text, err
	}
	if err != nil {
		return "", err
	}
	return readSecret(state)
}

func readSecret(state string) (string, error) {
	path := filepath.Join(state, secretFile)
	data, err := settings.Read(path)
	text := strings.TrimSpace(string(data))
	if err == nil && (len(text) < secretLength || strings.Trim(text, secretLetters) != "") {
		err = errDamaged
	}
	if err != nil {
		return "", fmt.Errorf("cannot read the editor's secret %s: %w; run as the pedal's user, or replace it with --new-secret", path, rootCause(err))
	}
	return text, nil
}

// placeFirst lets a secret that is there already stand: the service and --link
// both make one when a unit is first flashed, and must agree.
func placeFirst(draft, path string) error {
	if err := os.Link(draft, path); err != nil && !errors.Is(err, fs.ErrExist) {
		return os.Rename(draft, path) // FAT has no links
	}
	return nil
}

func writeSecret(state string, place func(draft, path string) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot store the editor's secret in %s: %w; make the folder writable, or name another with --state", state, rootCause(err))
		}
	}()
	if err := os.MkdirAll(state, 0o775); err != nil {
		return err
	}
	draft, err := os.CreateTemp(state, "."+secretFile+"-") // mode 0600
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	giveToOwner(draft, state)
	if _, err := draft.WriteString(rand.Text() + "\n"); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	if err := draft.Close(); err != nil {
		return err
	}
	if err := place(draft.Name(), filepath.Join(state, secretFile)); err != nil {
		return err
	}
	// A power cut must not bring the old secret back. Windows cannot sync a folder.
	if folder, err := os.Open(state); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
	return nil
}

// secret is a running editor's copy of the file.
type secret struct {
	state string

	mu      sync.Mutex
	text    string          // empty while the file is unreadable, which admits nobody
	current context.Context // ends when text changes
	expire  context.CancelFunc
}

func newSecret(state, text string) *secret {
	s := &secret{state: state, text: text}
	s.current, s.expire = context.WithCancel(context.Background())
	return s
}

// check returns nil for a wrong secret, and otherwise a context that ends when it is replaced.
func (s *secret) check(offered string) context.Context {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.text == "" || subtle.ConstantTimeCompare([]byte(offered), []byte(s.text)) != 1 {
		return nil
	}
	return s.current
}

func (s *secret) follow(ctx context.Context, log *log.Logger) {
	for pause(ctx, rereadEvery) {
		switch text, err := readSecret(s.state); {
		case !s.become(text):
		case err != nil:
			log.Printf("nobody is let in: %v", err)
		default:
			log.Print("the secret has been replaced; every page needs the new link")
		}
	}
}

func (s *secret) become(text string) (changed bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if text == s.text {
		return false
	}
	s.expire()
	s.text = text
	s.current, s.expire = context.WithCancel(context.Background())
	return true
}
