// Package virtualpi holds the tests that need an emulator. They are behind the
// build tag virtualpi: make test-arm runs the ARM binaries under qemu-user, and
// make test-pi flashes and plays a whole ARM machine, which image/ builds.
package virtualpi
