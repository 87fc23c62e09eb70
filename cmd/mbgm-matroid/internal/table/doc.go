// Package table turns the file that a user has into flat arrays, and writes it
// back with new columns.
//
//	t, err := table.Open(ctx, path, options)
//	defer t.Close()
//	data, err := t.Load(ctx, table.Request{Name: "age", Kind: table.Covariate},
//		table.Request{Name: "arm", Kind: table.Label})
//	…
//	err = data.Write(ctx, w, outPath, table.Ints("block", block))
//	for _, note := range t.Notes() { … }
//
// Reading is a pipeline, with a package for each step:
//
//	source  a file, pipe or gzip becomes bytes that can be read again
//	format  a workbook or other typed file gives its cells, as delimited text
//	grid    delimited text becomes a header and chunks of rows
//	cell    one cell's text becomes a number, a date or a label
//
// This package turns the cells of the requested columns into typed columns. Load
// and Write each pass over the chunks in parallel, so no row is held in between,
// and no result depends on the number of threads. A new file format is a folder
// under format, and a line in formats.go.
//
// Where a file can be read in two ways, the package either returns an error that
// names the flag which settles it, or says what it chose in [Table.Notes].
package table
