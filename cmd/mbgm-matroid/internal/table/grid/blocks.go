package grid

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// blockSize is how many bytes one bit mask describes.
const blockSize = 64

// A block has a bit for each byte of a stretch of text, the lowest for the first.
// classify_amd64.s depends on its layout.
type block struct {
	delimiters, quotes, feeds, returns uint64
}

// classifyPortably fills one block for each blockSize bytes of text.
func classifyPortably(blocks []block, text []byte, delimiter byte) {
	// find returns a bit for each byte of word that is c.
	find := func(word uint64, c byte) uint64 {
		const ones, lows, gather = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f, 0x0102040810204080
		word ^= ones * uint64(c)
		return ^((word&lows + lows) | word | lows) >> 7 * gather >> 56
	}
	for at := range blocks {
		var b block
		for i := 0; i < blockSize; i += 8 {
			word := binary.LittleEndian.Uint64(text[at*blockSize+i:])
			b.delimiters |= find(word, delimiter) << i
			b.quotes |= find(word, '"') << i
			b.feeds |= find(word, '\n') << i
			b.returns |= find(word, '\r') << i
		}
		blocks[at] = b
	}
}

// findBlocks finds the ends of cells and records with no branch for each byte, as
// simdjson does (Langdale and Lemire, 2019). In the result, delimiters has those
// outside quotation marks, and feeds has the first byte of each such line end.
//
// That holds only where the quoting is strictly that of RFC 4180, so the blocks
// stop short of anything else, and of a last part of less than a block. The
// scanner goes on from there byte by byte.
func findBlocks(room []block, text []byte, delimiter byte) []block {
	blocks := slices.Grow(room[:0], len(text)/blockSize)[:len(text)/blockSize]
	classify(blocks, text, delimiter)
	// What the previous block's last byte was, in the lowest bit.
	afterBreak, afterClose, afterReturn, wasInside := uint64(1), uint64(0), uint64(0), uint64(0)
	for at := range blocks {
		b := &blocks[at]
		inside := b.quotes // becomes: an odd number of marks stand up to and at this byte
		inside ^= inside << 1
		inside ^= inside << 2
		inside ^= inside << 4
		inside ^= inside << 8
		inside ^= inside << 16
		inside ^= inside<<32 ^ -wasInside
		// A doubled mark closes and opens again, so marks count as breaks too.
		breaks, opens, closes := b.delimiters|b.feeds|b.returns|b.quotes, b.quotes&inside, b.quotes&^inside
		if opens&^(breaks<<1|afterBreak)|(closes<<1|afterClose)&^breaks != 0 {
			return blocks[:at]
		}
		b.delimiters &^= inside
		b.feeds = (b.returns | b.feeds&^(b.returns<<1|afterReturn)) &^ inside
		afterBreak, afterClose, afterReturn, wasInside = breaks>>63, closes>>63, b.returns>>63, inside>>63
	}
	return blocks
}

// An index lists the cells of the first records of a text.
type index struct {
	blocks  []block
	ends    []int   // of all the cells
	records []int32 // how many cells there are up to the end of each record
	next    int     // the record that the scanner gives next
}

func (x *index) build(text []byte, delimiter byte) {
	x.blocks = findBlocks(x.blocks, text, delimiter)
	cells := 0
	for _, b := range x.blocks {
		cells += bits.OnesCount64(b.delimiters | b.feeds)
	}
	// Writing a fixed number of ends at a time, some of them in vain, is quicker than a branch after each.
	const atOnce = 4
	ends, records, count := slices.Grow(x.ends[:0], cells+atOnce)[:cells+atOnce], x.records[:0], 0
	for at, b := range x.blocks {
		all, base := b.delimiters|b.feeds, at*blockSize
		for feeds := b.feeds; feeds != 0; feeds &= feeds - 1 {
			records = append(records, int32(count+bits.OnesCount64(all&(feeds^(feeds-1)))))
		}
		i := count
		for count += bits.OnesCount64(all); i < count; i += atOnce {
			part := ends[i : i+atOnce]
			part[0], all = base+bits.TrailingZeros64(all), all&(all-1)
			part[1], all = base+bits.TrailingZeros64(all), all&(all-1)
			part[2], all = base+bits.TrailingZeros64(all), all&(all-1)
			part[3], all = base+bits.TrailingZeros64(all), all&(all-1)
		}
	}
	x.ends, x.records, x.next = ends, records, 0
}
