package table

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestUnreadFormatsAreNamedWithAWayToConvertThem(t *testing.T) {
	zeros := func(n int) string { return strings.Repeat("\x00", n) }
	for start, phrases := range map[string]string{
		"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!":     "SAS transport|haven::read_xpt(",
		"HEADER RECORD*******LIBV8   HEADER RECORD!!!!!!!":     "SAS transport|haven::read_xpt(",
		zeros(12) + "\xc2\xea\x81\x60\xb3\x14\x11\xcf":         "SAS data set|haven::read_sas(",
		"$FL3@(#) SPSS DATA FILE":                              "SPSS|haven::read_sav(",
		strings.Repeat("@", 40) + "ASCII SPSS PORT FILE":       "SPSS portable|haven::read_por(",
		"\x73\x02\x01\x00":                                     "Stata|haven::read_dta(",
		"\x6e\x01\x01\x00":                                     "Stata|haven::read_dta(",
		"<stata_dta><header>":                                  "Stata|haven::read_dta(",
		"\x03\x78\x0c\x1f" + zeros(28) + "v" + zeros(10) + "N": "dBASE|foreign::read.dbf(",
		"\x93NUMPY\x01\x00":                                    "NumPy|save the table as CSV",
	} {
		for _, content := range []string{start + zeros(200), gzipped(t, start+zeros(200))} {
			_, err := read(t, content, "")
			refused(t, err, phrases)
			if strings.Contains(err.Error(), "--encoding") {
				t.Error(err)
			}
		}
	}
}

func TestWideTextIsNoBinaryFormat(t *testing.T) {
	// In big-endian UTF-16, this has a zero and a letter where dBASE has a field's type.
	content := "s\t" + strings.Repeat("N", 30) + "\n1\t2\n"
	for _, order := range []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
		d := mustRead(t, encoded(t, unicode.UTF16(order, unicode.IgnoreBOM), content), "", Request{Name: "s"})
		same(t, []float64{1}, d.Columns[0].Values)
	}
}
