package geopackage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	_ "modernc.org/sqlite" // the driver

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// A database lies in memory, so SQLite never opens, locks or writes a user's file.
type database struct {
	pool *sql.DB
	conn *sql.Conn
}

// imager is the part of the driver's connection that copies a whole database in and out.
type imager interface {
	Deserialize(image []byte) error
	Serialize() ([]byte, error)
}

// newDatabase returns an empty database, with the settings that SQLite advises for files
// of unknown origin.
func newDatabase(ctx context.Context) (*database, error) {
	pool, err := sql.Open("sqlite", ":memory:?_defensive=1&_dqs=0&_pragma=trusted_schema(0)&_pragma=cell_size_check(1)")
	if err != nil {
		return nil, err
	}
	conn, err := pool.Conn(ctx)
	if err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	return &database{pool, conn}, nil
}

func (d *database) close() {
	d.conn.Close()
	d.pool.Close()
}

// load replaces the database by a copy of a file's bytes.
func (d *database) load(image []byte) error {
	return d.conn.Raw(func(conn any) error { return conn.(imager).Deserialize(image) })
}

// save returns the bytes that the database has as a file.
func (d *database) save() (image []byte, err error) {
	err = d.conn.Raw(func(conn any) error {
		image, err = conn.(imager).Serialize()
		return err
	})
	if err == nil && image == nil { // SQLite could not allocate it
		err = errors.New("the GeoPackage would be too large to hold in memory: simplify the shapes, or write .csv")
	}
	return image, err
}

// A record is a row of a table. Each value is nil, an int64, a float64, a string or bytes.
type record []any

// text returns a value that is a string, or else "".
func (r record) text(at int) string {
	text, _ := r[at].(string)
	return text
}

// number returns a value that is an integer, or else 0.
func (r record) number(at int) int64 {
	number, _ := r[at].(int64)
	return number
}

// query returns all the rows of a query. A failure counts as damage to the file.
func (d *database) query(ctx context.Context, query string, args ...any) (records []record, err error) {
	defer func() {
		if err != nil && ctx.Err() == nil {
			err = damaged(err)
		}
	}()
	rows, err := d.conn.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	targets := make([]any, len(names))
	for rows.Next() {
		r := make(record, len(names))
		for at := range r {
			targets[at] = &r[at]
		}
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		records = append(records, r)
	}
	return records, rows.Err()
}

// A field is a column of a table.
type field struct {
	name, kind string // kind is the declared type, such as TEXT(80)
	isKey      bool   // it is the INTEGER PRIMARY KEY, which numbers the features
}

// fields lists the columns of a table. It refuses views, virtual tables and computed
// columns, since reading those would run what the file says. Call it before any query
// on a table.
func (d *database) fields(ctx context.Context, table string) (fields []field, err error) {
	const export = "export the layer to a new GeoPackage"
	found, err := d.query(ctx, `SELECT sql LIKE 'CREATE TABLE %' FROM sqlite_schema
		WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE`, table)
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0:
		return nil, fmt.Errorf("it is an SQLite database, but lacks the GeoPackage's table %s: export a map as GeoPackage, or %s", cell.Quote(table), format.SaveAs)
	case len(found) > 1 || found[0].number(0) == 0:
		return nil, fmt.Errorf("its table %s is a view or a virtual table, and those are not run: %s", cell.Quote(table), export)
	}
	columns, err := d.query(ctx, "PRAGMA table_xinfo("+quote(table)+")")
	const name, kind, placeInKey, hidden = 1, 2, 5, 6 // the columns of table_xinfo
	const computed = 2                                // a value of hidden
	keyWidth := int64(0)
	for _, c := range columns {
		keyWidth = max(keyWidth, c.number(placeInKey))
	}
	for _, c := range columns {
		if c.number(hidden) == computed {
			return nil, fmt.Errorf("its column %s is computed by a formula, and those are not run: %s", cell.Quote(c.text(name)), export)
		}
		isKey := keyWidth == 1 && c.number(placeInKey) == 1 && strings.EqualFold(c.text(kind), "INTEGER")
		fields = append(fields, field{c.text(name), c.text(kind), isKey})
	}
	return fields, err
}

// selectAll returns a query for the fields of a table, in the order in which its rows are
// stored. The plus sign keeps the driver from parsing dates.
func selectAll(table string, fields []field) string {
	names := make([]string, len(fields))
	for at, f := range fields {
		names[at] = "+" + quote(f.name)
	}
	return "SELECT " + strings.Join(names, ", ") + " FROM " + quote(table) + " NOT INDEXED"
}

// quote makes any text without a zero byte one identifier of SQL.
func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func damaged(cause error) error {
	return fmt.Errorf("it is not a readable GeoPackage (%s): copy or export the map again", cell.Safe(cause.Error()))
}
