//go:build !purego

#include "textflag.h"

// SPREAD fills a vector with the byte in AX.
#define SPREAD(vector) \
	MOVD      AX, vector     \
	PUNPCKLBW vector, vector \
	PUNPCKLWL vector, vector \
	PSHUFL    $0, vector, vector

// FIND stores a bit for each of 16 bytes of text that equals the wanted one.
#define FIND(text, wanted, offset) \
	MOVO     text, X8   \
	PCMPEQB  wanted, X8 \
	PMOVMSKB X8, AX     \
	MOVW     AX, (offset)(DI)

// MASK stores one field of a block, from the 64 bytes in X0 to X3.
#define MASK(wanted, field) \
	FIND(X0, wanted, field)   \
	FIND(X1, wanted, field+2) \
	FIND(X2, wanted, field+4) \
	FIND(X3, wanted, field+6)

// func classify(blocks []block, text []byte, delimiter byte)
TEXT ·classify(SB), NOSPLIT, $0-49
	MOVQ    blocks_base+0(FP), DI
	MOVQ    blocks_len+8(FP), CX
	MOVQ    text_base+24(FP), SI
	MOVBLZX delimiter+48(FP), AX
	SPREAD(X4)
	MOVL    $0x22, AX // quotation mark
	SPREAD(X5)
	MOVL    $0x0a, AX // line feed
	SPREAD(X6)
	MOVL    $0x0d, AX // carriage return
	SPREAD(X7)

next:
	DECQ  CX
	JS    done
	MOVOU 0(SI), X0
	MOVOU 16(SI), X1
	MOVOU 32(SI), X2
	MOVOU 48(SI), X3
	MASK(X4, 0)
	MASK(X5, 8)
	MASK(X6, 16)
	MASK(X7, 24)
	ADDQ  $64, SI
	ADDQ  $32, DI
	JMP   next

done:
	RET
