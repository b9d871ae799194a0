//go:build !cgo

package audio

import "errors"

func systemHost() (host, error) {
	return nil, errors.New("this treadle was built without cgo and cannot use a sound card; use --board virtual without --audio, or build it with 'make build'")
}
