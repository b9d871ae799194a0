#include "textflag.h"

// Each takes a multiple of eight samples, and at least eight.

// FOLD leaves the eight lanes of y, combined by op, in the lowest of x.
#define FOLD(op, y, x) \
	VEXTRACTI128 $1, y, X7 \
	op           X7, x, x  \
	VPSHUFD      $0x4E, x, X7 \
	op           X7, x, x  \
	VPSHUFD      $0xB1, x, X7 \
	op           X7, x, x

// func scanVector(to, from *float32, count int) (peak Magnitude, sum int32)
TEXT ·scanVector(SB), NOSPLIT, $0-32
	MOVQ         to+0(FP), DI
	MOVQ         from+8(FP), SI
	MOVQ         count+16(FP), CX
	MOVL         $0x47000000, AX // SumScale
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1

next:
	VMOVUPS    (SI), Y4
	VMOVUPS    Y4, (DI)
	PREFETCHT0 256(SI)
	VPADDD     Y4, Y4, Y5        // doubling shifts the sign out
	VPMAXUD    Y5, Y0, Y0
	VMULPS     Y3, Y4, Y4
	VCVTTPS2DQ Y4, Y4
	VPADDD     Y4, Y1, Y1
	ADDQ       $32, SI
	ADDQ       $32, DI
	SUBQ       $8, CX
	JG         next
	FOLD(VPMAXUD, Y0, X0)
	FOLD(VPADDD, Y1, X1)
	VPSRLD     $1, X0, X0
	VMOVSS     X0, peak+24(FP)
	VMOVSS     X1, sum+28(FP)
	VZEROUPPER
	RET

// func peakVector(samples *float32, count int) Magnitude
TEXT ·peakVector(SB), NOSPLIT, $0-20
	MOVQ  samples+0(FP), SI
	MOVQ  count+8(FP), CX
	LEAQ  (SI)(CX*4), CX
	VPXOR Y0, Y0, Y0

next:
	VMOVUPS (SI), Y4
	VPADDD  Y4, Y4, Y4
	VPMAXUD Y4, Y0, Y0
	ADDQ    $32, SI
	CMPQ    SI, CX
	JB      next
	FOLD(VPMAXUD, Y0, X0)
	VPSRLD  $1, X0, X0
	VMOVSS  X0, ret+16(FP)
	VZEROUPPER
	RET

// func scaleVector(samples *float32, count int, gain float32)
TEXT ·scaleVector(SB), NOSPLIT, $0-20
	MOVQ         samples+0(FP), SI
	MOVQ         count+8(FP), CX
	LEAQ         (SI)(CX*4), CX
	VBROADCASTSS gain+16(FP), Y0

next:
	VMULPS  (SI), Y0, Y4
	VMOVUPS Y4, (SI)
	ADDQ    $32, SI
	CMPQ    SI, CX
	JB      next
	VZEROUPPER
	RET
