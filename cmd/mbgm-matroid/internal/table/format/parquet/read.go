// Package parquet reads and writes Parquet files.
package parquet

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"io"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	meta "github.com/parquet-go/parquet-go/format"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

const parquetFile = "Parquet file"

// Format gives a column for each leaf of the schema. The values of a list share
// one cell, with semicolons between them.
var Format = &format.Format{
	Name:  parquetFile,
	Shape: grid.Records,
	// The mark, and the start of a page header or footer.
	Recognise:  func(start []byte) bool { return bytes.HasPrefix(start, []byte("PAR1\x15")) },
	Read:       read,
	Expansion:  10, // by its dictionaries and run lengths
	Extensions: []string{".parquet", ".pq"},
	Write:      write,
}

func read(_ context.Context, in format.Input, cells *format.Cells) (any, error) {
	file, err := parquet.OpenFile(in.Bytes, in.Bytes.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, format.Damaged(parquetFile, err)
	}
	var header []string
	var isText []bool
	var formats []func([]byte, parquet.Value) []byte
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		name := strings.TrimSuffix(strings.TrimSuffix(strings.Join(path, "."), ".list.element"), ".list.item")
		header, formats = append(header, name), append(formats, valueFormat(leaf.Node.Type()))
		isText = append(isText, leaf.Node.Type().String() == parquet.String().Type().String())
	}
	if err := cells.Header(header); err != nil {
		return nil, err
	}
	var text []byte
	return file, eachParquetRow(file, func(row parquet.Row) error {
		for at := 0; at < len(row); {
			column := row[at].Column()
			for text = text[:0]; at < len(row) && row[at].Column() == column; at++ {
				if row[at].RepetitionLevel() > 0 {
					text = append(text, ';')
				}
				if !row[at].IsNull() {
					text = formats[column](text, row[at])
				}
			}
			if isText[column] {
				cells.Text(text)
			} else {
				cells.Value(text)
			}
		}
		return cells.EndRow()
	})
}

func eachParquetRow(file *parquet.File, visit func(parquet.Row) error) error {
	batch, left, width := make([]parquet.Row, 256), file.NumRows(), len(file.Schema().Columns())
	readGroup := func(rows parquet.Rows) (err error) {
		defer func() { err = errors.Join(err, rows.Close()) }()
		for {
			n, err := rows.ReadRows(batch)
			if err != nil && !errors.Is(err, io.EOF) {
				return format.Damaged(parquetFile, err)
			}
			for _, row := range batch[:n] {
				columns := 0
				for _, v := range row {
					if v.Column() == columns {
						columns++
					}
				}
				if left--; columns != width {
					return format.Damaged(parquetFile, errors.New("its columns differ in length"))
				}
				if err := visit(row); err != nil {
					return err
				}
			}
			if err != nil || n == 0 {
				return nil
			}
		}
	}
	for _, group := range file.RowGroups() {
		if err := readGroup(group.Rows()); err != nil {
			return err
		}
	}
	if left > 0 {
		return format.Damaged(parquetFile, errors.New("it holds fewer rows than it says"))
	}
	return nil
}

// valueFormat returns the function that appends a value of the given type.
func valueFormat(leaf parquet.Type) func([]byte, parquet.Value) []byte {
	moment := func(layout string, unit time.Duration) func([]byte, parquet.Value) []byte {
		return func(text []byte, v parquet.Value) []byte {
			if unit > time.Second {
				return time.Unix(wholeValue(v)*int64(unit/time.Second), 0).UTC().AppendFormat(text, layout)
			}
			aSecond := int64(time.Second / unit)
			return time.Unix(wholeValue(v)/aSecond, wholeValue(v)%aSecond*int64(unit)).UTC().AppendFormat(text, layout)
		}
	}
	var logical meta.LogicalTypeValue
	if leaf.LogicalType() != nil {
		logical = leaf.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *meta.DateType:
		return moment(time.DateOnly, 24*time.Hour)
	case *meta.TimeType:
		return moment("15:04:05.999999999", logical.Unit.Value.Duration())
	case *meta.TimestampType:
		if logical.IsAdjustedToUTC {
			return moment(time.RFC3339Nano, logical.Unit.Value.Duration())
		}
		return moment(cell.MomentLayout, logical.Unit.Value.Duration())
	case *meta.DecimalType:
		return decimalFormat(int(min(max(logical.Scale, 0), 1000)))
	case *meta.IntType:
		if !logical.IsSigned {
			return func(text []byte, v parquet.Value) []byte {
				if v.Kind() == parquet.Int32 {
					return strconv.AppendUint(text, uint64(v.Uint32()), 10)
				}
				return strconv.AppendUint(text, v.Uint64(), 10)
			}
		}
	}
	return appendPhysical
}

func wholeValue(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func decimalFormat(scale int) func([]byte, parquet.Value) []byte {
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return func(text []byte, v parquet.Value) []byte {
		unscaled := new(big.Int)
		if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
			unscaled.SetInt64(wholeValue(v))
		} else if stored := v.ByteArray(); unscaled.SetBytes(stored).Bit(max(0, 8*len(stored)-1)) == 1 { // two's complement
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
		}
		return append(text, new(big.Rat).SetFrac(unscaled, divisor).FloatString(scale)...)
	}
}

func appendPhysical(text []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(text, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(text, wholeValue(v), 10)
	case parquet.Float:
		return cell.AppendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return cell.AppendFloat(text, v.Double(), 64)
	case parquet.Int96: // Spark's timestamp: nanoseconds of the day, then the Julian day
		const julian1970 = 2440588
		stored := v.Int96()
		moment := time.Unix((int64(stored[2])-julian1970)*cell.SecondsADay, int64(stored[1])<<32|int64(stored[0]))
		return moment.UTC().AppendFormat(text, cell.MomentLayout)
	}
	if !utf8.Valid(v.ByteArray()) {
		return hex.AppendEncode(text, v.ByteArray())
	}
	return append(text, v.ByteArray()...)
}
