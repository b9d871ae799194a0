package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheAssemblyIsCurrent(t *testing.T) {
	for name, want := range files() {
		got, err := os.ReadFile(filepath.Join("..", name))
		if err != nil || string(got) != want {
			t.Errorf("%s is not what this generator writes (%v): run go generate ./dsp/internal/kernel", name, err)
		}
	}
}
