package grid

import (
	"bytes"
	"slices"
)

// guessDelimiter picks the delimiter under which most records fit a header. A
// comma loses ties, since it also stands in numbers and prose.
func (g *Grid) guessDelimiter(text []byte, whole bool) byte {
	best, bestShare, splitsHeader := byte(0), 0.0, false
	for _, delimiter := range []byte("\t;|, ") {
		if !bytes.Contains(text, []byte{delimiter}) || delimiter == ' ' && splitsHeader {
			continue
		}
		records := g.sample(text, whole, delimiter)
		at := g.findHeader(records)
		if at < 0 || len(records[at].cells) < 2 && (delimiter == ',' || len(records[len(records)-1].cells) < 2) {
			continue
		}
		// Spaces separate the cells of R's write.table, readr's write_delim and NumPy's savetxt.
		if delimiter == ' ' && !isSpaced(records[at:], best != 0) && (best != 0 || !g.IsMatrix && !bytes.Contains(text, []byte(`" "`))) {
			continue
		}
		header, fit := records[at], 0
		if !g.IsMatrix && at > 0 && header.numbers == header.filled && !header.afterBlank && len(header.cells) == 2 {
			continue // one column of decimal commas
		}
		for _, r := range records[at:] {
			if len(r.cells) > 1 && r.filled <= len(header.cells)+1 {
				fit++
			}
		}
		// A delimiter that splits the header outranks any that does not.
		share := float64(fit) / float64(len(records))
		if len(header.cells) < 2 || header.numbers > 0 && at > 0 && !g.IsMatrix && !header.afterBlank {
			share /= 2
		}
		if share > bestShare && 2*fit >= len(records)-at {
			best, bestShare, splitsHeader = delimiter, share, len(header.cells) > 1 && (at == 0 || header.afterBlank)
		}
	}
	if best != 0 {
		return best
	}
	// One column, or rows that fit nothing: the first line decides.
	first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	if at := bytes.IndexAny(first, "\t;|,"); at >= 0 {
		return first[at]
	}
	if bytes.Contains(text, []byte(",")) {
		return ';'
	}
	return ','
}

// isSpaced reports whether spaces separate the cells of the records from the
// header on, though no quotation marks show it. Spaces also separate words, so
// all rows must be equally wide, and there must be a number if they have only two
// cells, or another delimiter fits too.
func isSpaced(records []sampled, hasRival bool) bool {
	if len(records) < 2 {
		return false
	}
	header, rows := records[0], records[1:]
	width := len(rows[0].cells)
	// R leaves the row names without a name above them.
	if header.filled != len(header.cells) || width != header.filled && (width != header.filled+1 || width == 2 && !header.quoted) {
		return false
	}
	return !slices.ContainsFunc(rows, func(r sampled) bool { return len(r.cells) != width }) &&
		(width > 2 && !hasRival || header.quoted || slices.ContainsFunc(rows, func(r sampled) bool { return r.numbers > 0 }))
}
