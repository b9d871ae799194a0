#include "textflag.h"

// Each takes a multiple of eight samples, and at least eight. Go's assembler lacks the
// instructions that are given as words.

// func scanVector(to, from *float32, count int) (peak Magnitude, sum int32)
TEXT ·scanVector(SB), NOSPLIT, $0-32
	MOVD to+0(FP), R0
	MOVD from+8(FP), R1
	MOVD count+16(FP), R2
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16

next:
	VLD1.P 32(R1), [V2.S4, V3.S4]
	VST1.P [V2.S4, V3.S4], 32(R0)
	WORD   $0x4f31fc44            // fcvtzs v4.4s, v2.4s, #15, which is SumScale
	WORD   $0x4f31fc65            // fcvtzs v5.4s, v3.4s, #15
	VADD   V2.S4, V2.S4, V2.S4    // doubling shifts the sign out
	VADD   V3.S4, V3.S4, V3.S4
	VADD   V4.S4, V5.S4, V4.S4
	VUMAX  V2.S4, V3.S4, V2.S4
	VADD   V4.S4, V1.S4, V1.S4
	VUMAX  V2.S4, V0.S4, V0.S4
	SUBS   $8, R2
	BGT    next
	WORD   $0x6eb0a800            // umaxv s0, v0.4s
	VADDV  V1.S4, V1
	VMOV   V0.S[0], R0
	LSRW   $1, R0
	MOVW   R0, peak+24(FP)
	FMOVS  F1, sum+28(FP)
	RET

// func peakVector(samples *float32, count int) Magnitude
TEXT ·peakVector(SB), NOSPLIT, $0-20
	MOVD samples+0(FP), R1
	MOVD count+8(FP), R2
	VEOR V0.B16, V0.B16, V0.B16

next:
	VLD1.P 32(R1), [V2.S4, V3.S4]
	VADD   V2.S4, V2.S4, V2.S4
	VADD   V3.S4, V3.S4, V3.S4
	VUMAX  V2.S4, V3.S4, V2.S4
	VUMAX  V2.S4, V0.S4, V0.S4
	SUBS   $8, R2
	BGT    next
	WORD   $0x6eb0a800            // umaxv s0, v0.4s
	VMOV   V0.S[0], R0
	LSRW   $1, R0
	MOVW   R0, ret+16(FP)
	RET

// func scaleVector(samples *float32, count int, gain float32)
TEXT ·scaleVector(SB), NOSPLIT, $0-20
	MOVD  samples+0(FP), R1
	MOVD  count+8(FP), R2
	FMOVS gain+16(FP), F0

next:
	VLD1   (R1), [V2.S4, V3.S4]
	WORD   $0x4f809042          // fmul v2.4s, v2.4s, v0.s[0]
	WORD   $0x4f809063          // fmul v3.4s, v3.4s, v0.s[0]
	VST1.P [V2.S4, V3.S4], 32(R1)
	SUBS   $8, R2
	BGT    next
	RET
