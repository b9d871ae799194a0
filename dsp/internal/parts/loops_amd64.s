#include "textflag.h"

// The counts are multiples of 8, and of 16 for dotVector, and are not 0.

// func allpassVector(x, delayed *float32, count int, gain, keep float32)
TEXT ·allpassVector(SB), NOSPLIT, $0-32
	MOVQ         x+0(FP), SI
	MOVQ         delayed+8(FP), DI
	MOVQ         count+16(FP), CX
	VBROADCASTSS gain+24(FP), Y0
	VBROADCASTSS keep+28(FP), Y1

next:
	VMULPS  (DI), Y1, Y2 // old
	VMULPS  Y2, Y0, Y3
	VADDPS  (SI), Y3, Y3 // stored
	VMOVUPS Y3, (DI)
	VMULPS  Y3, Y0, Y3
	VSUBPS  Y3, Y2, Y2
	VMOVUPS Y2, (SI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JG      next
	VZEROUPPER
	RET

// func dotVector(a, b *float32, count int) float32
TEXT ·dotVector(SB), NOSPLIT, $0-28
	MOVQ   a+0(FP), SI
	MOVQ   b+8(FP), DI
	MOVQ   count+16(FP), CX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1

next:
	VMOVUPS      (SI), Y2
	VMOVUPS      32(SI), Y3
	VFMADD231PS  (DI), Y2, Y0
	VFMADD231PS  32(DI), Y3, Y1
	ADDQ         $64, SI
	ADDQ         $64, DI
	SUBQ         $16, CX
	JG           next
	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VHADDPS      X0, X0, X0
	VHADDPS      X0, X0, X0
	VMOVSS       X0, ret+24(FP)
	VZEROUPPER
	RET

// func addVector(sum, step *float64, count int)
TEXT ·addVector(SB), NOSPLIT, $0-24
	MOVQ sum+0(FP), DI
	MOVQ step+8(FP), SI
	MOVQ count+16(FP), CX

next:
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VADDPD  (SI), Y0, Y0
	VADDPD  32(SI), Y1, Y1
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	ADDQ    $64, SI
	ADDQ    $64, DI
	SUBQ    $8, CX
	JG      next
	VZEROUPPER
	RET
