package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// A value is one cell of a sheet.
type value struct {
	text      string
	isText    bool
	isNumber  bool // it is stored as one, and has a meaning and a format
	meaning   meaning
	format    numberFormat
	isFormula bool
	hasResult bool // the formula has been calculated
}

// eachRow visits the rows of a sheet's XML with their numbers, from 1. Rows that
// the sheet leaves out are not visited.
func (b *book) eachRow(content []byte, visit func(number int, row []value) error) error {
	d, number, column := newDecoder(content), 0, 0
	var row []value
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		switch token := token.(type) {
		case xml.StartElement:
			switch token.Name.Local {
			case "row":
				row, column = row[:0], 0
				number, err = rowNumber(token, number)
			case "c":
				var v value
				if column, err = columnNumber(token, column); err == nil {
					v, err = b.readCell(d, token)
				}
				if v.text != "" || v.isFormula { // a cell with only a style may stand far to the right
					row = extend(row, column)
					row[column-1] = v
				}
			case "sheetData", "worksheet":
			default:
				err = d.Skip()
			}
		case xml.EndElement:
			if token.Name.Local == "row" {
				if err := visit(number, row); err != nil {
					return err
				}
			}
		}
		if err != nil {
			return format.Damaged(workbook, err)
		}
	}
}

// extend gives a row at least the given number of cells.
func extend(row []value, cells int) []value {
	return append(row, make([]value, max(0, cells-len(row)))...)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func rowNumber(row xml.StartElement, previous int) (int, error) {
	given := attribute(row, "r")
	if given == "" {
		return previous + 1, nil
	}
	number, err := strconv.Atoi(given)
	if err != nil || number <= previous || number > excelize.TotalRows {
		return 0, fmt.Errorf("row %s follows row %d", given, previous)
	}
	return number, nil
}

func columnNumber(c xml.StartElement, previous int) (int, error) {
	if given := attribute(c, "r"); given != "" {
		return excelize.ColumnNameToNumber(strings.TrimRight(given, "0123456789"))
	}
	return previous + 1, nil
}

// readCell reads to the end of the cell that starts with the given element.
func (b *book) readCell(d *xml.Decoder, start xml.StartElement) (v value, err error) {
	var stored struct {
		Value   *string   `xml:"v"`
		Formula *struct{} `xml:"f"`
		Inline  richText  `xml:"is"`
	}
	if err := d.DecodeElement(&stored, &start); err != nil {
		return v, err
	}
	if stored.Value != nil {
		v.text = *stored.Value
	}
	kind := attribute(start, "t")
	v.isFormula, v.hasResult = stored.Formula != nil, v.text != "" || kind == "str" && stored.Value != nil
	switch {
	case kind == "inlineStr" && v.text == "":
		v.text, v.isText, v.hasResult = stored.Inline.String(), true, true
	case v.text == "":
	case kind == "s":
		at, err := strconv.Atoi(strings.TrimSpace(v.text))
		if err != nil || at < 0 || at >= len(b.texts) {
			return v, fmt.Errorf("it has no shared string %s", v.text)
		}
		v.text, v.isText = b.texts[at], true
	case kind == "b":
		v.text = strings.ToUpper(strconv.FormatBool(v.text == "1" || v.text == "true"))
	case kind == "d":
		if moment, err := time.Parse("2006-01-02T15:04:05", strings.TrimSuffix(v.text, "Z")); err == nil {
			v.text = string(appendMoment(nil, moment))
		}
	case kind == "" || kind == "n":
		if style, _ := strconv.Atoi(attribute(start, "s")); style >= 0 && style < len(b.formats) {
			v.format = b.formats[style]
		}
		if x, ok := cell.ParsePlain([]byte(strings.TrimSpace(v.text)), '.'); ok {
			var text []byte
			text, v.meaning = b.appendNumber(nil, x, v.format)
			v.text, v.isNumber = string(text), true
		}
	default: // a formula's text, or an error such as #N/A
		v.text, v.isText = unescape(v.text), true
	}
	return v, nil
}
