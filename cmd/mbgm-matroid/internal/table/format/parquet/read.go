// Package parquet reads and writes Parquet files.
package parquet

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	meta "github.com/parquet-go/parquet-go/format"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

const parquetFile = "Parquet file"

// expansion is how many times tighter than gzip dictionaries and run lengths pack values.
const expansion = 10

// Format gives a column for each leaf of the schema. The values of a list share
// one cell, with semicolons between them.
var Format = &format.Format{
	Name:       parquetFile,
	Shape:      grid.Records,
	Recognise:  recognise,
	Read:       read,
	Expansion:  expansion,
	Extensions: []string{".parquet", ".pq"},
	Write:      write,
}

// recognise looks past the mark, with which a CSV's header may start too. A page
// or footer starts with 0x15, or in an encrypted file with a length.
func recognise(start []byte) bool {
	return bytes.HasPrefix(start, []byte(mark+"\x15")) || bytes.HasPrefix(start, []byte("PARE")) && len(start) > 8 && start[7] == 0
}

func read(ctx context.Context, in format.Input, cells *format.Cells) (any, error) {
	o, err := open(ctx, in)
	if err != nil {
		return nil, err
	}
	file := o.file
	leaves := slices.DeleteFunc(slices.Clone(o.footer.Schema[1:]), func(e meta.SchemaElement) bool { return !e.Type.Valid })
	var header []string
	var isText []bool
	var appenders []appender
	for at, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		name := strings.TrimSuffix(strings.TrimSuffix(strings.Join(path, "."), ".list.element"), ".list.item")
		appendValue, asText := appenderFor(leaf.Node.Type(), leaves[at])
		header, appenders, isText = append(header, name), append(appenders, appendValue), append(isText, asText)
	}
	if err := cells.Header(header); err != nil {
		return nil, err
	}
	var text []byte
	return o, eachParquetRow(file, func(row parquet.Row) error {
		for at := 0; at < len(row); {
			column := row[at].Column()
			for text = text[:0]; at < len(row) && row[at].Column() == column; at++ {
				if row[at].RepetitionLevel() > 0 {
					text = append(text, ';')
				}
				if !row[at].IsNull() {
					text = appenders[column](text, row[at])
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
				left--
				if columns != width {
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
