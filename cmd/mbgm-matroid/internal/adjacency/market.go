package adjacency

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// marketBanner starts a Matrix Market file, in which SciPy, PySAL and R's Matrix save a
// sparse matrix. Comments follow it, then a line of sizes, and then a line for each entry:
// its row and column, from 1, and its value unless all are 1.
const marketBanner = "%%MatrixMarket"

// readMarket adds the entries other than 0 of a matrix with a row for each of the table's.
func (w *weightsFile) readMarket(units int, rows *pairs) error {
	if len(w.fields) < 3 || !bytes.EqualFold(w.fields[2], []byte("coordinate")) {
		return errors.New("the matrix is not in coordinate form: save it as a sparse matrix, or as CSV")
	}
	for len(w.fields) > 0 && w.fields[0][0] == '%' {
		if err := w.next(); err != nil {
			return err
		}
	}
	if len(w.fields) != 3 || w.number(0) != units || w.number(1) != units {
		return fmt.Errorf("the matrix needs a row and a column for each of the table's %s", words.Count(units, "row"))
	}
	for left := w.number(2); ; left-- {
		if err := w.next(); err != nil {
			return err
		}
		switch atEnd := len(w.fields) == 0; {
		case atEnd != (left == 0):
			return errors.New("the file has more or fewer entries than it counts: it may be cut short")
		case atEnd:
			return nil
		}
		a, b, weight, kind := w.number(0), w.number(1), 1.0, isWeight
		if len(w.fields) > 2 {
			weight, kind = parseWeight(w.fields[2])
		}
		if min(a, b) < 1 || max(a, b) > units || kind == isText {
			return fmt.Errorf("an entry needs a row and a column from 1 to %d, and a number", units)
		}
		if weight == 0 {
			continue
		}
		if err := rows.add(a-1, b-1); err != nil {
			return err
		}
	}
}

// number returns a word of the current line as a count, or -1 if it is none.
func (w *weightsFile) number(field int) int {
	if field >= len(w.fields) {
		return -1
	}
	n, err := strconv.Atoi(string(w.fields[field]))
	if err != nil {
		return -1
	}
	return n
}
