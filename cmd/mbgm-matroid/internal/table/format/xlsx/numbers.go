package xlsx

import (
	"bytes"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// A meaning is what a stored number stands for.
type meaning int

const (
	number meaning = iota // which may be a duration, in days
	date                  // perhaps with a time of day
	timeOfDay
	meanings
)

// A numberFormat says how a number is shown. The zero value is General.
type numberFormat struct {
	id   int    // of a built-in format
	code string // of any other
	// isDate is whether it shows a date or a time of day.
	isDate bool
}

type styleSheet struct {
	Codes []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

var (
	// literalInFormat matches the parts of a number format that show no value.
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	elapsedInFormat = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	paddedFormat    = regexp.MustCompile(`^00[-0\\ ]*$`)
)

func (s styleSheet) formats() (formats []numberFormat) {
	custom := map[int]numberFormat{}
	for _, c := range s.Codes {
		f := numberFormat{code: c.Code}
		f.isDate = !f.isDuration() && strings.ContainsAny(literalInFormat.ReplaceAllString(strings.ToLower(c.Code), ""), "ymdhs")
		custom[c.ID] = f
	}
	for _, style := range s.Styles {
		f, ok := custom[style.Format]
		switch id := style.Format; {
		case ok:
		case id >= 27 && id <= 36, id >= 50 && id <= 58: // East Asian dates, which differ by locale
			f.isDate = true
		default:
			f = numberFormat{id: id, isDate: id >= 14 && id <= 22 || id == 45 || id == 47}
		}
		formats = append(formats, f)
	}
	return formats
}

func (f numberFormat) isDuration() bool {
	const builtInDuration = 46 // [h]:mm:ss
	return f.id == builtInDuration || elapsedInFormat.MatchString(f.code)
}

const timeLayout = "15:04:05.999"

// appendNumber appends a stored number with all its digits, or in ISO 8601 if
// its format makes it a date or a time of day.
func (b *book) appendNumber(text []byte, x float64, f numberFormat) ([]byte, meaning) {
	const lastDay = 3e6 // past the year 9999
	if !f.isDate || x < 0 || x > lastDay {
		return cell.AppendFloat(text, x, 64), number // Excel stores 0.1 as 0.10000000000000001
	}
	dayZero := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		dayZero = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if x < 60 {
		dayZero = dayZero.AddDate(0, 0, 1) // Excel counts a 29 February 1900
	}
	moment := time.UnixMilli(dayZero.UnixMilli() + int64(math.Round(x*cell.SecondsADay*1000))).UTC()
	if x < 1 {
		return moment.AppendFormat(text, timeLayout), timeOfDay
	}
	return appendMoment(text, moment), date
}

func appendMoment(text []byte, moment time.Time) []byte {
	return bytes.TrimSuffix(moment.AppendFormat(text, cell.MomentLayout), []byte(" 00:00:00"))
}
