#include "textflag.h"

// The counts are multiples of 8, and of 16 for dotVector, and are not 0.

// func allpassVector(x, delayed *float32, count int, gain, keep float32)
TEXT ·allpassVector(SB), NOSPLIT, $0-32
	MOVD  x+0(FP), R0
	MOVD  delayed+8(FP), R1
	MOVD  count+16(FP), R2
	FMOVS gain+24(FP), F0
	FMOVS keep+28(FP), F1

	// V2 and V3 become old, and V4 and V5 stored.
next:
	VLD1   (R1), [V2.S4, V3.S4]
	VLD1   (R0), [V4.S4, V5.S4]
	WORD   $0x4f819042 // fmul v2.4s, v2.4s, v1.s[0]
	WORD   $0x4f819063 // fmul v3.4s, v3.4s, v1.s[0]
	WORD   $0x4f809046 // fmul v6.4s, v2.4s, v0.s[0]
	WORD   $0x4f809067 // fmul v7.4s, v3.4s, v0.s[0]
	WORD   $0x4e26d484 // fadd v4.4s, v4.4s, v6.4s
	WORD   $0x4e27d4a5 // fadd v5.4s, v5.4s, v7.4s
	WORD   $0x4f809086 // fmul v6.4s, v4.4s, v0.s[0]
	WORD   $0x4f8090a7 // fmul v7.4s, v5.4s, v0.s[0]
	WORD   $0x4ea6d442 // fsub v2.4s, v2.4s, v6.4s
	WORD   $0x4ea7d463 // fsub v3.4s, v3.4s, v7.4s
	VST1.P [V4.S4, V5.S4], 32(R1)
	VST1.P [V2.S4, V3.S4], 32(R0)
	SUBS   $8, R2
	BGT    next
	RET

// func dotVector(a, b *float32, count int) float32
TEXT ·dotVector(SB), NOSPLIT, $0-28
	MOVD a+0(FP), R0
	MOVD b+8(FP), R1
	MOVD count+16(FP), R2
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16

next:
	VLD1.P 32(R0), [V2.S4, V3.S4]
	VLD1.P 32(R1), [V4.S4, V5.S4]
	VFMLA  V2.S4, V4.S4, V0.S4
	VFMLA  V3.S4, V5.S4, V1.S4
	SUBS   $8, R2
	BGT    next
	WORD   $0x4e21d400 // fadd v0.4s, v0.4s, v1.4s
	WORD   $0x6e20d400 // faddp v0.4s, v0.4s, v0.4s
	WORD   $0x6e20d400 // faddp v0.4s, v0.4s, v0.4s
	FMOVS  F0, ret+24(FP)
	RET

// func addVector(sum, step *float64, count int)
TEXT ·addVector(SB), NOSPLIT, $0-24
	MOVD sum+0(FP), R0
	MOVD step+8(FP), R1
	MOVD count+16(FP), R2

next:
	VLD1   (R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	WORD   $0x4e64d400 // fadd v0.2d, v0.2d, v4.2d
	WORD   $0x4e65d421 // fadd v1.2d, v1.2d, v5.2d
	WORD   $0x4e66d442 // fadd v2.2d, v2.2d, v6.2d
	WORD   $0x4e67d463 // fadd v3.2d, v3.2d, v7.2d
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	SUBS   $8, R2
	BGT    next
	RET
