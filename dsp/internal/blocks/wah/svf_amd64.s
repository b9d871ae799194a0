#include "go_asm.h"
#include "textflag.h"

// The plain loop spends most of its time waiting for its own last result. Here a group of
// eight frames is four pairs, one to a lane. Two steps of the filter are multiplied out into one,
//
//	s1'' = a s1 + b w + u
//	w''  = c s1 + e w + t
//
// with w = v - x, so that the states wait only once for each pair,
// and all the rest is done four at a time.
// A parts.SVF is six float64s: p, q, r, dx, d1, dv.

DATA evens<>+0(SB)/8, $1.0
DATA evens<>+8(SB)/8, $3.0
DATA evens<>+16(SB)/8, $5.0
DATA evens<>+24(SB)/8, $7.0
GLOBL evens<>(SB), RODATA|NOPTR, $32

// RAMP gives a coefficient at the first and at the second frame of each pair.
#define RAMP(at, first, second) \
	VBROADCASTSD (pole_now+at)(AX), first   \
	VBROADCASTSD (pole_step+at)(AX), second \
	VFMADD231PD  evens<>(SB), second, first \
	VADDPD       first, second, second

// PACK interleaves two rows on the stack, where pairs 0, 2, 1 and 3 then lie 16 bytes apart.
#define PACK(at, low, high) \
	VUNPCKLPD high, low, Y15  \
	VMOVUPD   Y15, at(SP)     \
	VUNPCKHPD high, low, Y15  \
	VMOVUPD   Y15, (at+32)(SP)

#define AE 0
#define BC 64
#define UT 128

// PAIR steps the states, s1 in the low half and w in the high, over the pair at this offset.
#define PAIR(at, before, after) \
	VMOVUPD     (UT+at)(SP), after         \
	VPERMILPD   $1, before, X15            \
	VFMADD231PD (AE+at)(SP), before, after \
	VFMADD231PD (BC+at)(SP), X15, after

// func svfGroups(f *pole, aims []aim, samples []float32)
TEXT ·svfGroups(SB), NOSPLIT, $192-56
	MOVQ   f+0(FP), AX
	MOVQ   aims_base+8(FP), BX
	MOVQ   aims_len+16(FP), CX
	MOVQ   samples_base+32(FP), SI
	XORL   DI, DI
	VMOVUPD pole_s1(AX), X0
	MOVQ   $0x4020000000000000, R9 // 8
	MOVQ   $0x37A16C262777579C, R10 // parts.Tiny squared

aim:
	CMPQ aim_perFrame(BX), $0
	JEQ  group

	// As turn.
	MOVQ         aim_between(BX), DX
	VBROADCASTSD aim_share(BX), Y2
	VMOVUPD      48(DX), Y3
	VMOVUPD      80(DX), X4
	VSUBPD       (DX), Y3, Y3
	VSUBPD       32(DX), X4, X4
	VMULPD       Y2, Y3, Y3
	VMULPD       X2, X4, X4
	VADDPD       (DX), Y3, Y3
	VADDPD       32(DX), X4, X4
	VBROADCASTSD aim_perFrame(BX), Y2
	VSUBPD       pole_now(AX), Y3, Y3
	VSUBPD       (pole_now+32)(AX), X4, X4
	VMULPD       Y2, Y3, Y3
	VMULPD       X2, X4, X4
	VMOVUPD      Y3, pole_step(AX)
	VMOVUPD      X4, (pole_step+32)(AX)
	VMULPD       X0, X0, X2
	VHADDPD      X2, X2, X2
	VMOVQ        X2, DX
	CMPQ         DX, R10
	JAE          group
	VXORPD       X0, X0, X0

group:
	// Y2 and Y3 are x at the first and the second frame of each pair.
	VMOVUPS   (SI)(DI*4), X3
	VSHUFPS   $0x88, 16(SI)(DI*4), X3, X2
	VSHUFPS   $0xDD, 16(SI)(DI*4), X3, X3
	VCVTPS2PD X2, Y2
	VCVTPS2PD X3, Y3
	RAMP(0, Y4, Y7)  // p, P
	RAMP(8, Y5, Y8)  // q, Q
	RAMP(16, Y6, Y9) // r, R

	VMULPD       Y5, Y8, Y10
	VMOVAPD      Y10, Y11
	VFMSUB231PD  Y4, Y7, Y10  // a = P p - Q q
	VFMSUB231PD  Y6, Y9, Y11  // e = R r - Q q
	PACK(AE, Y10, Y11)
	VMULPD       Y5, Y7, Y10
	VFMADD231PD  Y6, Y8, Y10  // b = P q + Q r
	VMULPD       Y4, Y8, Y11
	VFNMSUB231PD Y5, Y9, Y11  // c = -Q p - R q
	PACK(BC, Y10, Y11)
	VMULPD       Y2, Y5, Y10  // s1 at the second frame, from a silent start
	VSUBPD       Y2, Y3, Y11
	VFMADD231PD  Y2, Y6, Y11  // and v
	VMULPD       Y10, Y7, Y7
	VFMADD231PD  Y11, Y8, Y7  // u = P s1 + Q v
	VFMSUB213PD  Y3, Y11, Y9
	VFNMADD231PD Y10, Y8, Y9  // t = R v - x - Q s1
	PACK(UT, Y7, Y9)

	// Each output is a share that is known now, in Y2 or Y3, and shares of the pair's s1 and w.
	RAMP(24, Y7, Y8)
	RAMP(32, Y12, Y13) // d1, D1
	RAMP(40, Y14, Y9)  // dv, DV
	VADDPD       Y14, Y7, Y7
	VMULPD       Y7, Y2, Y2
	VMULPD       Y8, Y3, Y3
	VFMADD231PD  Y10, Y13, Y3
	VFMADD231PD  Y11, Y9, Y3
	VMULPD       Y13, Y4, Y4
	VFNMADD231PD Y9, Y5, Y4   // D1 p - DV q
	VMULPD       Y13, Y5, Y5
	VFMADD231PD  Y9, Y6, Y5   // D1 q + DV r

	PAIR(0, X0, X7)
	PAIR(32, X7, X8)
	VINSERTF128 $1, X8, Y0, Y10
	PAIR(16, X8, X9)
	VINSERTF128 $1, X9, Y7, Y11
	PAIR(48, X9, X0)
	VUNPCKLPD   Y11, Y10, Y7
	VUNPCKHPD   Y11, Y10, Y8
	VFMADD231PD Y7, Y12, Y2
	VFMADD231PD Y7, Y4, Y3
	VFMADD231PD Y8, Y14, Y2
	VFMADD231PD Y8, Y5, Y3
	VCVTPD2PSY  Y2, X2
	VCVTPD2PSY  Y3, X3
	VUNPCKLPS   X3, X2, X4
	VUNPCKHPS   X3, X2, X5
	VINSERTF128 $1, X5, Y4, Y4
	VMOVUPS     Y4, (SI)(DI*4)

	VMOVQ        R9, X2
	VBROADCASTSD X2, Y2
	VMOVUPD      pole_now(AX), Y3
	VMOVUPD      (pole_now+32)(AX), X4
	VFMADD231PD  pole_step(AX), Y2, Y3
	VFMADD231PD  (pole_step+32)(AX), X2, X4
	VMOVUPD      Y3, pole_now(AX)
	VMOVUPD      X4, (pole_now+32)(AX)

	ADDQ $8, DI
	CMPQ DI, aim_to(BX)
	JLT  group
	ADDQ $aim__size, BX
	DECQ CX
	JNZ  aim

	VMOVUPD X0, pole_s1(AX)
	VZEROUPPER
	RET
