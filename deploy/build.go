package deploy

import (
	"bytes"
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// machines maps the Debian architectures that Treadle is built for.
var machines = map[string]elf.Machine{"arm64": elf.EM_AARCH64, "armhf": elf.EM_ARM, "amd64": elf.EM_X86_64}

// maxBuild is several times the size of a real build, in bytes.
const maxBuild = 256 << 20

// findBuild returns the path and content of the first build for arch in places.
func findBuild(places []string, arch string) (string, []byte, error) {
	for _, path := range places {
		info, err := os.Stat(path)
		if err == nil && info.IsDir() {
			path = filepath.Join(path, "treadle-"+arch)
			info, err = os.Stat(path)
		}
		if err != nil {
			continue
		}
		if !info.Mode().IsRegular() || info.Size() > maxBuild {
			return "", nil, notABuild(path, arch)
		}
		binary, err := os.ReadFile(path)
		if err == nil {
			err = checkSum(path, binary)
		}
		if err == nil {
			err = checkBuild(path, binary, arch)
		}
		return path, binary, err
	}
	return "", nil, fmt.Errorf("there is no treadle-%s in %s; run 'make pi' in the checkout, or 'make install-pi' for an installed treadle, or name its folder with --builds",
		arch, strings.Join(places, " or "))
}

// checkSum holds a build to the checksums that make dist leaves beside it, if any.
func checkSum(path string, binary []byte) error {
	sums, _ := os.ReadFile(filepath.Join(filepath.Dir(path), "SHA256SUMS"))
	for line := range strings.Lines(string(sums)) {
		sum, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		if name == filepath.Base(path) && sum != fmt.Sprintf("%x", sha256.Sum256(binary)) {
			return fmt.Errorf("%s does not match the SHA256SUMS beside it; copy or build it again", path)
		}
	}
	return nil
}

func checkBuild(path string, binary []byte, arch string) error {
	file, err := elf.NewFile(bytes.NewReader(binary))
	if err != nil || file.Machine != machines[arch] {
		return notABuild(path, arch)
	}
	// Without PortAudio it would pass for healthy, and wait for a card for ever.
	if libraries, _ := file.ImportedLibraries(); !slices.Contains(libraries, "libportaudio.so.2") {
		return fmt.Errorf("%s was built without sound card support; use the one from 'make pi'", path)
	}
	return nil
}

func notABuild(path, arch string) error {
	return fmt.Errorf("%s is not a Linux program for %s, which this Pi needs; use treadle-%[2]s from 'make pi'", path, arch)
}
