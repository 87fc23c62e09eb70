package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// interpret decides what a column that was read as text holds. It works on the
// distinct cells, so its care costs little.
func (t *Table) interpret(l *loaded) error {
	t.dropMissing(l)
	switch {
	case l.Kind == Verbatim, l.Kind == Text && l.categorical:
		return nil
	case l.Kind == Text:
		return t.normalizeText(l)
	case l.Kind == Label || l.categorical:
		t.mergeSpellings(l)
		return nil
	}
	var values []float64
	var exact []string
	var err error
	switch numbers, dates := l.shapes(); {
	case l.holdsOnly(cell.IsBoolean):
		values = l.readAnswers()
	case l.Kind == Number && l.holdsOnly(isAnswer):
		t.note("column %s is read as 1 for yes and 0 for no", Quote(l.Column.Name))
		values = l.readAnswers()
	case !l.numeric && l.Kind == Covariate && cell.AllCompactDates(l.Levels):
		t.note("column %s is read as dates, such as %s; --numeric reads it as numbers", Quote(l.Column.Name), Quote(l.Levels[0]))
		fallthrough
	case dates:
		values, err = t.readDates(l)
		l.Date = true
	case numbers || l.numeric:
		values, exact, err = t.readNumbers(l)
	default:
		t.mergeSpellings(l)
		t.note("column %s is text, so each of its %s is a category", Quote(l.Column.Name), words.Count(len(l.Levels), "value"))
		return nil
	}
	if err == nil {
		l.setNumbers(values, exact)
	}
	return err
}

// answers are the words that a [Number] column may hold in place of 1 and 0.
var answers = map[string]float64{"yes": 1, "y": 1, "true": 1, "t": 1, "no": 0, "n": 0, "false": 0, "f": 0}

func isAnswer(text string) bool {
	_, ok := answers[strings.ToLower(text)]
	return ok
}

func (l *loaded) readAnswers() (values []float64) {
	for _, level := range l.Levels {
		values = append(values, answers[strings.ToLower(level)])
	}
	l.isYesOrNo = true
	return values
}

// holdsOnly reports whether the column has levels, and all pass the test.
func (l *loaded) holdsOnly(test func(string) bool) bool {
	return len(l.Levels) > 0 && !slices.ContainsFunc(l.Levels, func(level string) bool { return !test(level) })
}

// nearNumber matches what is meant as a number, though we do not read it:
// 12 kg, USD 5.20, <0.5, 1.2.345 or infinity. It leaves 1st and 18-24 to be text.
var nearNumber = regexp.MustCompile(
	`^([A-Z]{3} |[A-Z]{1,2}\p{Sc} ?)?[-+<>~]? ?(\d \pL+|(\d[\d.,' ]+|[.,]\d+)([eE][-+]?\d+)? ?[\pL°]*)\.?$|^[-+]?(?i:inf|infinity)$`)

// shapes reports whether half of the column, by rows or by distinct cells, looks
// like numbers, and whether half looks like dates.
func (l *loaded) shapes() (numbers, dates bool) {
	var all, asNumber, asDate struct{ rows, levels int }
	const enough = 5000 // distinct cells to judge by, beside those that repeat much
	stride := 1 + len(l.Levels)/enough
	for code, rows := range l.counts() {
		levels := 1
		if rows <= len(l.Codes)/enough {
			if code%stride != 0 {
				continue
			}
			rows, levels = rows*stride, stride
		}
		text, tally := l.Levels[code], &asNumber
		all.rows, all.levels = all.rows+rows, all.levels+levels
		if !cell.IsNumber(text) {
			if _, ok := cell.SplitStamp(text); ok {
				tally = &asDate
			} else if !nearNumber.MatchString(text) {
				continue
			}
		}
		tally.rows, tally.levels = tally.rows+rows, tally.levels+levels
	}
	rows, levels := asNumber.rows+asDate.rows, asNumber.levels+asDate.levels
	if 2*rows < all.rows && 2*levels <= all.levels {
		return false, false
	}
	return asNumber.rows >= asDate.rows, asNumber.rows < asDate.rows
}

// setNumbers takes each level's value and, where the float is not exact, its text.
func (l *loaded) setNumbers(values []float64, exact []string) {
	l.Numeric = true
	if l.Kind == Exact {
		for _, x := range values[len(exact):] {
			exact = append(exact, strconv.FormatFloat(x, 'f', -1, 64))
		}
		l.Levels = exact
		return
	}
	l.Values = make([]float64, len(l.Codes))
	for row, code := range l.Codes {
		l.Values[row] = math.NaN()
		if code >= 0 {
			l.Values[row] = values[code]
		}
	}
	l.Codes, l.Levels = nil, nil
}

// cellError places a complaint at the first row that holds a level.
func (t *Table) cellError(l *loaded, code int, format string, args ...any) error {
	return fmt.Errorf("%s, column %s: %s %s", t.grid.Where(slices.Index(l.Codes, code)),
		Quote(l.Column.Name), Quote(l.Levels[code]), fmt.Sprintf(format, args...))
}

// advice lists the ways out for a cell that cannot be read.
func (l *loaded) advice() string {
	if l.numeric {
		return "correct it, or pass it to --na if it means missing"
	}
	return "correct it, pass it to --na if it means missing, or pass the column to --categorical"
}

func (t *Table) readNumbers(l *loaded) (values []float64, exact []string, err error) {
	var votes cell.MarkVotes
	for _, level := range l.Levels {
		votes.Add(level)
	}
	mark := t.decimalMark(votes)
	if mark == 0 && votes.Either != "" {
		return nil, nil, t.cellError(l, slices.Index(l.Levels, votes.Either),
			"may have a decimal mark or a thousands separator: say which mark is the decimal one with --decimal point or --decimal comma")
	} else if mark == 0 {
		mark = '.'
	}
	unit, unitFrom := "", -1
	values, exact = make([]float64, 0, len(l.Levels)), make([]string, 0, len(l.Levels))
	for code, level := range l.Levels {
		n := cell.SplitNumeral(level)
		x, plain, ok := n.Read(mark)
		if !ok {
			return nil, nil, t.cellError(l, code, "%s", l.whyNoNumber(level, mark))
		}
		if x != 0 && unitFrom < 0 {
			unit, unitFrom = n.Unit, code
		} else if x != 0 && n.Unit != unit {
			return nil, nil, t.cellError(l, code, "is not in the same unit as %s: write the whole column in one", Quote(l.Levels[unitFrom]))
		}
		values, exact = append(values, x), append(exact, plain)
	}
	if code := slices.Index(l.Levels, votes.Either); code >= 0 && t.options.Decimal == 0 && !strings.Contains(votes.Either, string(mark)) {
		t.note("in column %s, %s is read as %s, going by the table's other numbers; --decimal names the decimal mark",
			Quote(l.Column.Name), Quote(votes.Either), exact[code])
	}
	return values, exact, nil
}

func (l *loaded) whyNoNumber(text string, mark byte) string {
	if cell.IsNumber(text) {
		name := map[byte]string{'.': "point", ',': "comma"}[mark]
		return "is not a number if the decimal mark is a " + name + ": use one mark in the whole column, and name it with --decimal"
	}
	if x, _ := strconv.ParseFloat(text, 64); math.IsInf(x, 0) || math.IsNaN(x) {
		return "is not a finite number: correct it, or pass it to --na if it means missing"
	}
	return "is not a number: " + l.advice()
}

// normalizeText respells a Text column if all its cells are bare numbers.
func (t *Table) normalizeText(l *loaded) error {
	if !l.numeric && (len(l.Levels) == 0 || slices.ContainsFunc(l.Levels, func(text string) bool {
		// Between commas, 1,2 is more likely a list than a number.
		return !cell.IsNumber(text) || cell.SplitNumeral(text).Unit != "" ||
			strings.Contains(text, ",") && t.grid.Delimiter == ',' && t.options.Decimal == 0 && !strings.Contains(text, ".")
	})) {
		return nil
	}
	_, exact, err := t.readNumbers(l)
	if err == nil {
		l.Levels, l.Numeric = exact, true
	}
	return err
}

// readDates reads the column in the one order under which all its dates exist.
func (t *Table) readDates(l *loaded) ([]float64, error) {
	orders := []cell.DateOrder{cell.DayFirst, cell.MonthFirst, cell.YearFirst}
	if t.options.DateOrder != "" {
		orders = []cell.DateOrder{t.options.DateOrder}
	}
	stamps := make([]cell.Stamp, len(l.Levels))
	for code, level := range l.Levels {
		s, ok := cell.SplitStamp(level)
		orders = slices.DeleteFunc(orders, func(order cell.DateOrder) bool {
			_, exists := s.Days(order)
			return !exists
		})
		if !ok || len(orders) == 0 {
			return nil, t.cellError(l, code, "is not a date like the others (see --date-format): %s", l.advice())
		}
		stamps[code] = s
	}
	values := make([]float64, len(stamps))
	for code, s := range stamps {
		values[code], _ = s.Days(orders[0])
		for _, order := range orders[1:] {
			if other, _ := s.Days(order); other != values[code] {
				return nil, t.cellError(l, code, "can be read in two ways: pass --date-format %s or --date-format %s", orders[0], order)
			}
		}
		if s.HasShortYear() {
			t.note("column %s has two-digit years, which are read as 1969 to 2068", Quote(l.Column.Name))
		}
	}
	return values, nil
}
