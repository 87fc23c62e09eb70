package cell

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// SecondsADay converts between days and Unix time.
const SecondsADay = 24 * 60 * 60

// A DateOrder says how to read a date such as 01/02/03.
type DateOrder string

// The orders of day, month and year.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

var (
	clockForm = regexp.MustCompile(
		`(?:^|[ t]|, )(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-]\d\d):?(\d\d)?)?$`)
	digitsForm     = regexp.MustCompile(`^(\d{4}|\d\d?)(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d{4}|\d\d?)$`)
	compactForm    = regexp.MustCompile(`^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-2]\d|3[01])$`)
	yearMonthForm  = regexp.MustCompile(`^(\d{4})-(0[1-9]|1[0-2])$`)
	dayMonthForm   = regexp.MustCompile(`^(\d\d?)[-./ ]*([a-z]{3,9})[-./, ]*(\d{4}|\d\d)$`)
	monthDayForm   = regexp.MustCompile(`^([a-z]{3,9})[-./ ]+(\d\d?)[-./, ]+(\d{4}|\d\d)$`)
	datePartsOrder = map[DateOrder][3]int{DayFirst: {2, 1, 0}, MonthFirst: {2, 0, 1}, YearFirst: {0, 1, 2}}
)

// A Stamp is a cell in the shape of a date, a time of day, or both.
type Stamp struct {
	parts   [3]string // of the date
	order   DateOrder // empty if the cell does not show it
	seconds float64   // to add to the date's midnight in UTC
}

// SplitStamp reports whether the cell has such a shape. It may still name a day
// that does not exist.
func SplitStamp(cell string) (s Stamp, ok bool) {
	if !strings.ContainsAny(cell, "0123456789") || len(cell) > 60 {
		return s, false
	}
	if len(cell) >= len(time.DateTime) && cell[4] == '-' { // the common case, of which each cell may differ
		layout := time.DateTime
		if cell[len(time.DateOnly)] == 'T' {
			layout = time.RFC3339
		}
		if moment, err := time.Parse(layout, cell); err == nil {
			hour, minute, second := moment.Clock()
			_, offset := moment.Zone()
			seconds := float64(3600*hour+60*minute+second-offset) + float64(moment.Nanosecond())/1e9
			return Stamp{[3]string{cell[:4], cell[5:7], cell[8:10]}, YearFirst, seconds}, true
		}
	}
	cell = Fold(cell)
	if strings.Contains(cell, ":") {
		clock := clockForm.FindStringSubmatch(cell)
		if clock == nil {
			return s, false
		}
		s.seconds, ok = clockSeconds(clock)
		if !ok {
			return s, false
		}
		cell = strings.TrimSuffix(cell, clock[0])
		if cell == "" {
			cell = "1970-01-01"
		}
	}
	if m := digitsForm.FindStringSubmatch(cell); m != nil {
		s.parts = [3]string(m[1:])
		if len(m[1]) == 4 {
			s.order = YearFirst
		}
	} else if m := compactForm.FindStringSubmatch(cell); m != nil {
		s.parts, s.order = [3]string(m[1:]), YearFirst
	} else if m := yearMonthForm.FindStringSubmatch(cell); m != nil {
		s.parts, s.order = [3]string{m[1], m[2], "1"}, YearFirst
	} else if m := dayMonthForm.FindStringSubmatch(cell); m != nil {
		s.parts, s.order = [3]string{m[1], monthNumber(m[2]), m[3]}, DayFirst
	} else if m := monthDayForm.FindStringSubmatch(cell); m != nil {
		s.parts, s.order = [3]string{monthNumber(m[1]), m[2], m[3]}, MonthFirst
	}
	return s, s.parts[0] != ""
}

// clockSeconds reads a match of clockForm.
func clockSeconds(m []string) (float64, bool) {
	number := func(digits string) float64 {
		x, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64) // 0 for a part left out
		return x
	}
	hour, minute, second := number(m[1]), number(m[2]), number(m[3])
	if hour > 24 || minute > 59 || second >= 61 || m[4] != "" && hour > 12 {
		return 0, false
	}
	if m[4] != "" && hour == 12 {
		hour = 0
	}
	if m[4] == "pm" {
		hour += 12
	}
	offset := number(m[6])
	if strings.HasPrefix(m[5], "-") {
		offset = -offset
	}
	return 3600*(hour-number(m[5])) + 60*(minute-offset) + second, true
}

// monthNumber reads an English name, whole or cut short. It gives "0" for others.
func monthNumber(name string) string {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), name) {
			return strconv.Itoa(int(month))
		}
	}
	return "0"
}

// Days returns the days since 1970, if the date exists. The order applies where
// the cell does not show its own. Years 69 to 99 are of the 1900s, as in POSIX.
func (s Stamp) Days(order DateOrder) (float64, bool) {
	if s.order != "" {
		order = s.order
	}
	at := datePartsOrder[order]
	yearText := s.parts[at[0]]
	year, _ := strconv.Atoi(yearText)
	month, _ := strconv.Atoi(s.parts[at[1]])
	day, _ := strconv.Atoi(s.parts[at[2]])
	if len(yearText) == 2 {
		year += 1900
		if year < 1969 {
			year += 100
		}
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return (float64(date.Unix()) + s.seconds) / SecondsADay, len(yearText) > 1 && int(date.Month()) == month && date.Day() == day
}

// AllCompactDates reports whether all cells, and at least one, look like 20240313.
func AllCompactDates(cells []string) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !compactForm.MatchString(cell) })
}

// HasShortYear reports whether the year is written with two digits.
func (s Stamp) HasShortYear() bool { return len(s.parts[2]) == 2 && len(s.parts[0]) < 4 }
