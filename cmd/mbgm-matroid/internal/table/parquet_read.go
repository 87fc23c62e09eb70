package table

import (
	"bufio"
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
	"github.com/parquet-go/parquet-go/format"
)

const parquetFile = "Parquet file"

// readParquet turns a Parquet file into text, with a column for each leaf of its
// schema. The values of a list share one cell, with semicolons between them.
func (t *Table) readParquet(ctx context.Context, src source) (text source, err error) {
	defer recoverDamage(parquetFile, &err)
	if t.parquet, err = parquet.OpenFile(src, src.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err != nil {
		return nil, damaged(parquetFile, err)
	}
	t.converted, t.delimiter = true, ','
	var header []string
	var isText []bool
	var formats []func([]byte, parquet.Value) []byte
	for _, path := range t.parquet.Schema().Columns() {
		leaf, _ := t.parquet.Schema().Lookup(path...)
		name := strings.TrimSuffix(strings.TrimSuffix(strings.Join(path, "."), ".list.element"), ".list.item")
		header, formats = append(header, name), append(formats, valueFormat(leaf.Node.Type()))
		isText = append(isText, leaf.Node.Type().String() == parquet.String().Type().String())
	}
	// Parquet packs repeated values far tighter than gzip does.
	const expansion = 10
	return t.spool(ctx, unpackLimit(expansion*src.Size()), func(w *bufio.Writer) error {
		if _, err := w.Write(append(appendRecord(nil, header, ','), '\n')); err != nil {
			return err
		}
		var cell []byte
		return eachParquetRow(t.parquet, func(row parquet.Row) error {
			line := w.AvailableBuffer()
			for at := 0; at < len(row); {
				column := row[at].Column()
				for cell = cell[:0]; at < len(row) && row[at].Column() == column; at++ {
					if row[at].RepetitionLevel() > 0 {
						cell = append(cell, ';')
					}
					if !row[at].IsNull() {
						cell = formats[column](cell, row[at])
					}
				}
				line = append(appendTyped(line, cell, isText[column]), ',')
			}
			line[len(line)-1] = '\n'
			_, err := w.Write(line)
			return err
		})
	})
}

func eachParquetRow(file *parquet.File, visit func(parquet.Row) error) error {
	batch, left, width := make([]parquet.Row, 256), file.NumRows(), len(file.Schema().Columns())
	readGroup := func(rows parquet.Rows) (err error) {
		defer func() { err = errors.Join(err, rows.Close()) }()
		for {
			n, err := rows.ReadRows(batch)
			if err != nil && !errors.Is(err, io.EOF) {
				return damaged(parquetFile, err)
			}
			for _, row := range batch[:n] {
				columns := 0
				for _, v := range row {
					if v.Column() == columns {
						columns++
					}
				}
				if left--; columns != width {
					return damaged(parquetFile, errors.New("its columns differ in length"))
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
		return damaged(parquetFile, errors.New("it holds fewer rows than it says"))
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
	var logical format.LogicalTypeValue
	if leaf.LogicalType() != nil {
		logical = leaf.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return moment(time.DateOnly, 24*time.Hour)
	case *format.TimeType:
		return moment("15:04:05.999999999", logical.Unit.Value.Duration())
	case *format.TimestampType:
		if logical.IsAdjustedToUTC {
			return moment(time.RFC3339Nano, logical.Unit.Value.Duration())
		}
		return moment(momentLayout, logical.Unit.Value.Duration())
	case *format.DecimalType:
		return decimalFormat(int(min(max(logical.Scale, 0), 1000)))
	case *format.IntType:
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
		return appendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(text, v.Double(), 64)
	case parquet.Int96: // Spark's timestamp: nanoseconds of the day, then the Julian day
		const julian1970 = 2440588
		stored := v.Int96()
		moment := time.Unix((int64(stored[2])-julian1970)*secondsADay, int64(stored[1])<<32|int64(stored[0]))
		return moment.UTC().AppendFormat(text, momentLayout)
	}
	if !utf8.Valid(v.ByteArray()) {
		return hex.AppendEncode(text, v.ByteArray())
	}
	return append(text, v.ByteArray()...)
}
