//go:build !purego

#include "textflag.h"

// Each of these folds eight differences into their keys. Y14 masks off the sign.
#define SQUARE(diff, keys) VFMADD231PS diff, diff, keys
#define SUM(diff, keys) VANDPS Y14, diff, diff; VADDPS diff, keys, keys
#define MAXIMUM(diff, keys) VANDPS Y14, diff, diff; VMAXPS diff, keys, keys

// PASSED shifts into DX a bit for each of eight keys that is at most the bound.
#define PASSED(keys) \
	VCMPPS    $2, Y15, keys, keys; \
	VMOVMSKPS keys, R9;            \
	SHLL      $8, DX;              \
	ORL       R9, DX

// SIFT takes the query in SI, its length in CX, the values in DI, their number in BX,
// and the bound in Y15. It leaves the panels skipped in AX, and the bits in DX.
#define SIFT(FOLD) \
	LEAQ         (DI)(BX*4), BX; \
	VPCMPEQD     Y14, Y14, Y14;  \
	VPSRLD       $1, Y14, Y14;   \
	XORL         AX, AX;         \
	XORL         DX, DX;         \
panel:                           \
	CMPQ         DI, BX;         \
	JAE          done;           \
	VXORPS       Y0, Y0, Y0;     \
	VXORPS       Y1, Y1, Y1;     \
	VXORPS       Y2, Y2, Y2;     \
	VXORPS       Y3, Y3, Y3;     \
	XORL         R8, R8;         \
coordinate:                      \
	VBROADCASTSS (SI)(R8*4), Y8; \
	VSUBPS       (DI), Y8, Y4;   \
	VSUBPS       32(DI), Y8, Y5; \
	VSUBPS       64(DI), Y8, Y6; \
	VSUBPS       96(DI), Y8, Y7; \
	FOLD(Y4, Y0);                \
	FOLD(Y5, Y1);                \
	FOLD(Y6, Y2);                \
	FOLD(Y7, Y3);                \
	ADDQ         $128, DI;       \
	INCQ         R8;             \
	CMPQ         R8, CX;         \
	JB           coordinate;     \
	PASSED(Y3);                  \
	PASSED(Y2);                  \
	PASSED(Y1);                  \
	PASSED(Y0);                  \
	JNZ          done;           \
	INCQ         AX;             \
	JMP          panel;          \
done:                            \
	VZEROUPPER

// func siftSquares(query, values []float32, bound float32) (skipped int, passed uint32)
TEXT ·siftSquares(SB), NOSPLIT, $0-68
	MOVQ         query_base+0(FP), SI
	MOVQ         query_len+8(FP), CX
	MOVQ         values_base+24(FP), DI
	MOVQ         values_len+32(FP), BX
	VBROADCASTSS bound+48(FP), Y15
	SIFT(SQUARE)
	MOVQ         AX, skipped+56(FP)
	MOVL         DX, passed+64(FP)
	RET

// func siftSums(query, values []float32, bound float32) (skipped int, passed uint32)
TEXT ·siftSums(SB), NOSPLIT, $0-68
	MOVQ         query_base+0(FP), SI
	MOVQ         query_len+8(FP), CX
	MOVQ         values_base+24(FP), DI
	MOVQ         values_len+32(FP), BX
	VBROADCASTSS bound+48(FP), Y15
	SIFT(SUM)
	MOVQ         AX, skipped+56(FP)
	MOVL         DX, passed+64(FP)
	RET

// func siftMaxima(query, values []float32, bound float32) (skipped int, passed uint32)
TEXT ·siftMaxima(SB), NOSPLIT, $0-68
	MOVQ         query_base+0(FP), SI
	MOVQ         query_len+8(FP), CX
	MOVQ         values_base+24(FP), DI
	MOVQ         values_len+32(FP), BX
	VBROADCASTSS bound+48(FP), Y15
	SIFT(MAXIMUM)
	MOVQ         AX, skipped+56(FP)
	MOVL         DX, passed+64(FP)
	RET

// func lanesReach(queries, entries []vector, box []float64, kept int) uint32
TEXT ·lanesReach(SB), NOSPLIT, $0-84
	MOVQ     queries_base+0(FP), SI
	MOVQ     queries_len+8(FP), BX
	SHLQ     $5, BX
	ADDQ     SI, BX                   // the end of the queries
	MOVQ     entries_base+24(FP), DI
	MOVQ     box_base+48(FP), R10     // the lower corner
	MOVQ     box_len+56(FP), CX
	SHRQ     $1, CX                   // dimensions
	LEAQ     (R10)(CX*8), R11         // the upper corner
	MOVQ     kept+72(FP), R12
	SHLQ     $5, R12
	VPCMPEQD Y14, Y14, Y14
	VPSRLQ   $32, Y14, Y14            // the low half of each lane
	VXORPD   Y13, Y13, Y13
	XORL     AX, AX
	MOVL     $1, DX                   // this group's bit

group:
	VXORPD Y0, Y0, Y0
	XORL   R8, R8

coordinate:
	VMOVUPD      (SI), Y1
	VBROADCASTSD (R10)(R8*8), Y2
	VBROADCASTSD (R11)(R8*8), Y3
	VSUBPD       Y1, Y2, Y2
	VSUBPD       Y3, Y1, Y3
	VMAXPD       Y3, Y2, Y2
	VMAXPD       Y13, Y2, Y2          // how far the query lies outside the box
	VMULPD       Y2, Y2, Y2
	VADDPD       Y2, Y0, Y0
	ADDQ         $32, SI
	INCQ         R8
	CMPQ         R8, CX
	JB           coordinate

	ADDQ      R12, DI
	VORPD     Y14, Y0, Y0
	VCMPPD    $1, -32(DI), Y0, Y0     // below the last entry
	VMOVMSKPD Y0, R9
	TESTL     R9, R9
	CMOVLNE   DX, R9
	ORL       R9, AX
	ADDL      DX, DX
	CMPQ      SI, BX
	JB        group

	VZEROUPPER
	MOVL AX, ret+80(FP)
	RET

// func lanesOffer(queries, entries []vector, points []float64, units []int32)
TEXT ·lanesOffer(SB), NOSPLIT, $0-96
	MOVQ queries_base+0(FP), SI
	MOVQ queries_len+8(FP), CX        // dimensions
	MOVQ entries_base+24(FP), DI
	MOVQ entries_len+32(FP), BX
	SHLQ $5, BX
	ADDQ DI, BX                       // the end of the entries
	MOVQ points_base+48(FP), R10
	MOVQ units_base+72(FP), R11
	MOVQ units_len+80(FP), R12

unit:
	MOVL   (R11), AX
	IMULQ  CX, AX
	LEAQ   (R10)(AX*8), AX            // its point
	MOVQ   SI, DX
	VXORPD Y0, Y0, Y0
	XORL   R8, R8

coordinate:
	VBROADCASTSD (AX)(R8*8), Y1
	VSUBPD       (DX), Y1, Y1
	VMULPD       Y1, Y1, Y1
	VADDPD       Y1, Y0, Y0
	ADDQ         $32, DX
	INCQ         R8
	CMPQ         R8, CX
	JB           coordinate

	VPBROADCASTD (R11), Y1
	VPBLENDD     $0x55, Y1, Y0, Y0    // the unit replaces each key's low half
	VCMPPD       $1, -32(BX), Y0, Y1
	VTESTPD      Y1, Y1
	JZ           next                 // no lane wants it
	VMINPD       -32(BX), Y0, Y0      // an infinite key became NaN, and this drops it
	MOVQ         DI, DX

	// Each place keeps the lesser entry, and hands the greater on.
place:
	VMOVUPD (DX), Y1
	VMINPD  Y1, Y0, Y2
	VMAXPD  Y1, Y0, Y0
	VMOVUPD Y2, (DX)
	ADDQ    $32, DX
	CMPQ    DX, BX
	JB      place

next:
	ADDQ $4, R11
	DECQ R12
	JNZ  unit

	VZEROUPPER
	RET
