package wah

import "treadle/dsp/internal/block"

type circuitParts struct{}

func circuitKnobs(*circuitParts) []block.Knob { return nil }

func newCircuitWah(*settings, block.Format) block.Block[settings] { return nil }

func circuitCurve(*settings, float64, float64) func(hz float64) complex128 { return nil }

func circuitHz(*settings, float64) float64 { return 0 }
