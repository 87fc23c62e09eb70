package parquet

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"

	meta "github.com/parquet-go/parquet-go/format"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// extend writes the input with the new columns. It copies the input's own columns
// byte for byte, so they keep types that the library does not know, and whoever
// could read them still can.
func (o *origin) extend(ctx context.Context, w io.Writer, out *format.Output) error {
	end := *o.footer
	groups := slices.DeleteFunc(slices.Clone(end.Groups), func(g rowGroup) bool { return g.Rows == 0 })
	fresh, err := writeNewColumns(out, groups)
	if err != nil {
		return err
	}
	if end.Schema, err = mergeSchemas(end.Schema, fresh.footer.Schema[1:], out.Columns); err != nil {
		return err
	}
	end.Metadata = o.keptMetadata(out, fresh.footer.Schema[1:])
	end.Groups, end.Rows = nil, 0
	file := newFileWriter(w)
	for at, old := range groups {
		group, added := rowGroup{Rows: old.Rows}, fresh.footer.Groups[at].Chunks
		for i, column := range out.Columns {
			if column.New {
				group.Chunks, added = append(group.Chunks, file.copyChunk(fresh.src, added[0])), added[1:]
			} else {
				group.Chunks = append(group.Chunks, file.copyChunk(o.src, old.Chunks[i]))
			}
			group.Size += group.Chunks[i].Pages.UnpackedSize
		}
		end.Groups, end.Rows = append(end.Groups, group), end.Rows+group.Rows
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return file.finish(&end)
}

// writeNewColumns returns a file of the new columns alone, with row groups as long as the given ones.
func writeNewColumns(out *format.Output, groups []rowGroup) (*origin, error) {
	if !slices.ContainsFunc(out.Columns, isNew) {
		return &origin{footer: &footer{Schema: make([]meta.SchemaElement, 1), Groups: make([]rowGroup, len(groups))}}, nil
	}
	var content bytes.Buffer
	ends, rows := map[int64]bool{}, int64(0)
	for _, group := range groups {
		rows += group.Rows
		ends[rows] = true
	}
	if err := writeColumns(&content, out, isNew, func(rows int64) bool { return ends[rows] }); err != nil {
		return nil, err
	}
	src := io.NewSectionReader(bytes.NewReader(content.Bytes()), 0, int64(content.Len()))
	f, err := readFooter(src)
	if err == nil && !slices.EqualFunc(f.Groups, groups, func(a, b rowGroup) bool { return a.Rows == b.Rows }) {
		err = fmt.Errorf("%s does not hold as many rows as it says: write .csv", out.Name)
	}
	return &origin{src: src, footer: f}, err
}

func isNew(column format.Column) bool { return column.New }

// mergeSchemas puts the new leaves in the place of those that they replace, and
// the rest at the end. A schema lists its tree in preorder.
func mergeSchemas(old, fresh []meta.SchemaElement, columns []format.Column) ([]meta.SchemaElement, error) {
	merged, leaf, nested := slices.Clone(old), 0, int32(0)
	for at := 1; at < len(old); at++ {
		element := old[at]
		isNested := nested > 0 || element.RepetitionType.V == meta.Repeated
		nested = max(0, nested-1) + element.NumChildren.V
		if !element.Type.Valid {
			continue
		}
		if columns[leaf].New {
			if isNested {
				return nil, fmt.Errorf("column %s is nested, so it cannot be replaced in Parquet: write .csv", cell.Quote(columns[leaf].Name))
			}
			merged[at], fresh = fresh[0], fresh[1:]
		}
		leaf++
	}
	merged[0].NumChildren.V += int32(len(fresh))
	return append(merged, fresh...), nil
}

// keptMetadata returns the file's keys and values. Those that list the columns
// for a reader, which would then miss or misread the new ones, are extended or left out.
func (o *origin) keptMetadata(out *format.Output, fresh []meta.SchemaElement) (kept []keyValue) {
	replaces := slices.ContainsFunc(out.Columns[:len(o.file.Schema().Columns())], isNew)
	for _, pair := range o.footer.Metadata {
		ok := true
		switch pair.Key {
		case "ARROW:schema":
			pair.Value, ok = extendArrowSchema(pair.Value, fresh)
			ok = ok && !replaces
		case "org.apache.spark.sql.parquet.row.metadata":
			pair.Value, ok = extendSparkSchema(pair.Value, fresh)
			ok = ok && !replaces
		case "pandas":
			ok = !replaces
		case "parquet.avro.schema", "avro.schema":
			ok = false
		}
		if ok {
			kept = append(kept, pair)
		} else {
			out.Note("the metadata %s is left out, since it describes the input's columns and not the output's", cell.Quote(pair.Key))
		}
	}
	return kept
}
