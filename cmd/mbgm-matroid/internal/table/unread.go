package table

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// unread lists formats that users have and we do not read. The first that matches the
// start of a file names it.
var unread = []struct {
	matches func(start string) bool
	name    string
	reader  string // the function of R that reads it, if there is one
}{
	{hasAt(0, "<stata_dta>"), "a Stata file", "haven::read_dta"},
	{isOldStata, "a Stata file", "haven::read_dta"},
	{hasAt(0, "$FL2", "$FL3"), "an SPSS file", "haven::read_sav"},
	{isPortableSPSS, "an SPSS portable file", "haven::read_por"},
	{hasAt(12, "\xc2\xea\x81\x60\xb3\x14\x11\xcf"), "a SAS data set", "haven::read_sas"},
	{hasAt(0, "HEADER RECORD*******LIB"), "a SAS transport file", "haven::read_xpt"},
	{hasAt(0, "**COMPRESSED** "), "a SAS CPORT file", ""},
	{isDBase, "a dBASE table", "foreign::read.dbf"},
	{hasAt(0, "X\n\x00\x00"), "an R object", "readRDS"},
	{hasAt(0, "RDX2\n", "RDX3\n"), "an R data file", ""},
	{hasAt(0, "ARROW1", "FEA1\x00"), "an Arrow or Feather file", "arrow::read_feather"},
	{hasAt(0, "MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"), "a MATLAB file", ""},
	{hasAt(0, "\x89HDF\r\n"), "an HDF5 file", ""},
	{hasAt(0, "\x93NUMPY"), "a NumPy array", ""},
	{hasAt(0, "\x80\x04\x95", "\x80\x05\x95"), "a Python pickle", ""},
	{hasAt(0, "\x00\x01\x00\x00Standard "), "an Access database", ""},
	{hasAt(0, "\xd0\xcf\x11\xe0"), "an old Excel workbook (.xls), or one with a password", ""},
	{hasAt(0, "\x28\xb5\x2f\xfd"), "packed with zstd", ""},
	{hasAt(0, "\xfd7zXZ"), "packed with xz", ""},
	{hasAt(0, "BZh91AY"), "packed with bzip2", ""},
	{hasAt(0, "\x1f\x8b"), "packed twice", ""},
	{hasAt(0, "%PDF"), "a PDF document", ""},
	{hasAt(0, "<?xml"), "XML", ""},
	{hasAt(0, "<!DOCTYPE", "<html"), "a web page", ""},
	{hasAt(0, "[{", "[\n", "{\n"), "JSON", ""},
}

// refuseUnread returns an error if the file at path, which begins with start, is in an
// unread format. The error names the format and says how to convert it.
func refuseUnread(start []byte, path string) error {
	if path == "-" {
		path = "FILE"
	}
	path, text := filepath.ToSlash(path), string(start)
	for _, other := range unread {
		switch {
		case !other.matches(text):
		case other.reader == "":
			return fmt.Errorf("it is %s: %s", other.name, format.SaveAs)
		default:
			return fmt.Errorf("it is %s: %s, as this line of R does:\n  write.csv(%s(%q), %q, row.names = FALSE)",
				other.name, format.SaveAs, other.reader, path, path+".csv")
		}
	}
	return nil
}

// hasAt matches a file that has one of the marks at offset.
func hasAt(offset int, marks ...string) func(start string) bool {
	return func(start string) bool {
		rest := start[min(offset, len(start)):]
		return slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(rest, mark) })
	}
}

// isOldStata matches the files of Stata 12 and before. They start with the format's
// number, the byte order and a 1.
func isOldStata(start string) bool {
	return len(start) > 3 && 102 <= start[0] && start[0] <= 115 && start[1] <= 2 && start[2] == 1
}

// isPortableSPSS looks for the title in the five banners of 40 characters that come first.
func isPortableSPSS(start string) bool {
	return strings.Contains(start[:min(200, len(start))], "ASCII SPSS PORT FILE")
}

// isDBase matches a header with the month and day of the last change, and a first field
// whose name ends in a zero byte and is followed by its type.
func isDBase(start string) bool {
	const month, day, nameEnd, fieldType = 2, 3, 42, 43
	return len(start) > fieldType && start[month] <= 12 && start[day] <= 31 &&
		start[nameEnd] == 0 && strings.IndexByte("CNFDLMIBYT", start[fieldType]) >= 0 &&
		start[nameEnd-10] != 0 // a name is not empty, and in UTF-16 text this byte would be zero too
}
