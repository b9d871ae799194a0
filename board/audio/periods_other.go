//go:build cgo && !linux

package audio

func divideLatencyBy(int) {}
