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
// Every format becomes delimited UTF-8 text that can be read again: the file
// itself where it is that already, and otherwise a spool. Open cuts the text
// into chunks of whole records. Load and Write each pass over the chunks in
// parallel, so no row is held in between, and no result depends on the number
// of threads.
//
// Where a file can be read in two ways, the package either returns an error that
// names the flag which settles it, or says what it chose in [Table.Notes].
package table
