package table

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// A Policy says what happens to a row with a missing cell. The zero value makes
// it an error. Impute|Drop imputes what can be imputed and drops the other rows.
type Policy int

const (
	// Drop leaves the row out of the units. It stays in the output.
	Drop Policy = 1 << iota
	// Impute gives a [Covariate] its mean, or a category of its own if it is text.
	Impute
)

// Options say how to read a table. The zero value detects everything.
type Options struct {
	Delimiter     byte              // between cells
	Decimal       byte              // '.' or ','
	Encoding      encoding.Encoding // of a file with no byte-order mark
	Sheet         string            // a workbook's sheet, by name or number
	Layer         string            // a GeoPackage's layer, by name
	HeaderRow     int               // the line that holds the names, from 1
	FooterRows    *int              // how many rows at the end are no units
	DateOrder     cell.DateOrder
	Missing       Policy
	NA            []string // if not nil, the words that mean a missing cell
	Categorical   []string // covariates to read as categories, whatever they hold
	Numeric       []string // covariates to read as numbers, whatever they hold
	CaseSensitive bool     // labels that differ in letter case are different

	// These have no flag here.
	Threads int                    // 0 for every core
	Stdin   io.Reader              // what the path "-" reads; nil for os.Stdin
	IsID    func(cell string) bool // for a graph's file: see [grid.Options]
}

// AddFlags registers the input flags, which then fill in o.
func (o *Options) AddFlags(flags *pflag.FlagSet) {
	add := func(name, usage string, set func(string) error) { flags.Func(name, usage, set) }
	add("missing", "`policy` for missing cells: error (default), drop, impute, or impute,drop", o.setMissing)
	add("na", "the `words` that mean a missing cell, beside an empty one (default NA,NaN,. and the like)", o.setNA)
	flags.StringSliceVar(&o.Categorical, "categorical", nil, "`columns` to read as categories even if they hold numbers")
	flags.StringSliceVar(&o.Numeric, "numeric", nil, "`columns` that must hold numbers, never categories")
	flags.BoolVar(&o.CaseSensitive, "case-sensitive", false, "keep labels apart that differ only in letter case")
	add("delimiter", "the `character` between cells, or tab or space (default: detected)", o.setDelimiter)
	add("decimal", "the decimal `mark`: point or comma (default: detected)", o.setDecimal)
	add("encoding", "the text's `encoding`, such as windows-1250 or shift_jis (default: detected)", o.setEncoding)
	add("date-format", "the `order` in dates such as 01/02/2024: dmy, mdy or ymd (default: detected)", o.setDateOrder)
	flags.StringVar(&o.Sheet, "sheet", "", "the `name` or number of the sheet to read from a workbook")
	flags.StringVar(&o.Layer, "layer", "", "the `name` of the layer to read from a GeoPackage")
	add("header-row", "the `line` that holds the column names, from 1 (default: detected)", o.setHeaderRow)
	add("footer-rows", "the `number` of rows at the end, such as totals, that are no units", o.setFooterRows)
}

func (o *Options) setMissing(text string) error {
	policy, ok := map[string]Policy{
		"error": 0, "drop": Drop, "impute": Impute, "impute,drop": Impute | Drop, "drop,impute": Impute | Drop,
	}[strings.ToLower(text)]
	if !ok {
		return errors.New("choose error, drop, impute, or impute,drop")
	}
	o.Missing = policy
	return nil
}

func (o *Options) setNA(text string) error {
	o.NA = append(o.NA, strings.Split(text, ",")...)
	return nil
}

func (o *Options) setDelimiter(text string) error {
	if named, ok := map[string]string{
		"tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";", "space": " ", "pipe": "|",
	}[strings.ToLower(text)]; ok {
		text = named
	}
	if len(text) != 1 || !grid.CanDelimit(text[0]) {
		return errors.New("give one ASCII character other than a quote, or comma, semicolon, tab, pipe or space")
	}
	o.Delimiter = text[0]
	return nil
}

func (o *Options) setDecimal(text string) error {
	switch strings.ToLower(text) {
	case ".", "point", "dot":
		o.Decimal = '.'
	case ",", "comma":
		o.Decimal = ','
	default:
		return errors.New("choose point or comma")
	}
	return nil
}

func (o *Options) setEncoding(text string) (err error) {
	if standard, ok := map[string]string{
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1",
		"utf16": "utf-16", "utf-8-sig": "utf-8", "macroman": "macintosh",
	}[strings.ToLower(text)]; ok {
		text = standard
	}
	if o.Encoding, err = htmlindex.Get(text); err != nil {
		return errors.New("give a name such as utf-8, utf-16le, windows-1252, windows-1251, macintosh, gbk or shift_jis")
	}
	return nil
}

func (o *Options) setDateOrder(text string) error {
	// DD/MM/YYYY and %d.%m.%Y say the same as dmy.
	var order cell.DateOrder
	for _, letter := range strings.ToLower(text) {
		if strings.ContainsRune("dmy", letter) && !strings.ContainsRune(string(order), letter) {
			order += cell.DateOrder(letter)
		}
	}
	if order != cell.DayFirst && order != cell.MonthFirst && order != cell.YearFirst {
		return errors.New("choose dmy, mdy or ymd")
	}
	o.DateOrder = order
	return nil
}

func (o *Options) setHeaderRow(text string) (err error) {
	if o.HeaderRow, err = strconv.Atoi(text); err != nil || o.HeaderRow < 1 {
		return errors.New("give a line number, from 1")
	}
	return nil
}

func (o *Options) setFooterRows(text string) error {
	rows, err := strconv.Atoi(text)
	if err != nil || rows < 0 {
		return errors.New("give a number of rows, from 0")
	}
	o.FooterRows = &rows
	return nil
}
