package deploy

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"maps"
	"slices"
)

//go:embed pi
var piFiles embed.FS

func piFile(name string) []byte {
	data, err := piFiles.ReadFile("pi/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return data
}

// release is everything that is switched, and switched back, together.
type release map[string][]byte

func newRelease(binary, profile []byte) release {
	r := release{"treadle": binary, "board.toml": profile}
	for _, name := range []string{"slots.sh", "treadle.service", "treadle-web.service", "treadle-screen.service", "treadle-screen.path", "treadle-fallback.service"} {
		r[name] = piFile(name)
	}
	r["SHA256SUMS"] = checksums(r)
	return r
}

// checksums lists files as sha256sum does.
func checksums(files map[string][]byte) (sums []byte) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(files[name]), name)
	}
	return sums
}

// id names the release's folder after its content.
func (r release) id() string {
	return fmt.Sprintf("%.8x", sha256.Sum256(r["SHA256SUMS"]))
}
