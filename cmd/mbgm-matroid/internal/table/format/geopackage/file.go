// Package geopackage reads a layer of a GeoPackage as a table with a row for each feature,
// and writes a map as a GeoPackage of one layer.
package geopackage

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// The limits that docs/input.md states.
const (
	maxFile    = 1 << 30 // bytes, all of which are held in memory
	maxColumns = 2000    // SQLite's
)

// Format reads any SQLite database, so that it can say why one is no GeoPackage.
var Format = &format.Format{
	Name:       formatName,
	Shape:      grid.Records,
	HasLayers:  true,
	Recognise:  func(start []byte) bool { return bytes.HasPrefix(start, []byte("SQLite format 3\x00")) },
	Read:       read,
	Extensions: []string{".gpkg"},
	Check:      check,
	CheckPath:  checkSettled,
	Write:      write,
}

const formatName = "GeoPackage"

// readImage returns the file's bytes, in a form that SQLite opens in memory.
func readImage(in format.Input) ([]byte, error) {
	const fileHeader, writeVersion, readVersion, noLog = 100, 18, 19, 1
	switch size := in.Bytes.Size(); {
	case size > maxFile:
		return nil, fmt.Errorf("it has more than %d GiB, the limit for a GeoPackage: export the one layer, or simplify its shapes", maxFile>>30)
	case size < fileHeader:
		return nil, damaged(errors.New("it is cut short"))
	}
	if err := checkSettled(in.Path); err != nil {
		return nil, err
	}
	image, err := source.Head(in.Bytes, maxFile)
	if err != nil {
		return nil, err
	}
	// A database in memory can have no write-ahead log, so its header must not ask for one.
	image[writeVersion], image[readVersion] = noLog, noLog
	return image, nil
}

// checkSettled refuses a database whose write-ahead log or journal is in use. The file
// alone is then out of date or half written, and the log would damage a file that took
// its place. An idle log is empty, or starts with zeros.
func checkSettled(path string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	for _, log := range []string{path + "-wal", path + "-journal"} {
		if info, err := os.Stat(log); err == nil && info.Size() > 0 && !startsWithZero(log) {
			return fmt.Errorf("there are changes pending in %s: close the GeoPackage in QGIS or whichever program has it open; "+
				"if none has, open and close it once", cell.Quote(filepath.Base(log)))
		}
	}
	return nil
}

func startsWithZero(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var first [1]byte
	_, err = io.ReadFull(file, first[:])
	return err == nil && first[0] == 0
}
