//go:build !linux

package keys

import "os"

// Grab does nothing: only Linux has these devices.
func Grab(*os.File) {}
