package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestArchivesKeepPathsModesAndContents(t *testing.T) {
	entries := []entry{{"tool", 0o755, []byte("binary")}, {"docs/cli.md", 0o644, []byte("text")}}
	want := []entry{{"v1/tool", 0o755, []byte("binary")}, {"v1/docs/cli.md", 0o644, []byte("text")}}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	read := func(path string, mode fs.FileMode, from io.Reader) entry {
		content, err := io.ReadAll(from)
		must(err)
		return entry{path, mode, content}
	}

	var tarred, zipped bytes.Buffer
	var untarred, unzipped []entry
	must(writeTar(&tarred, "v1", entries))
	plain, err := gzip.NewReader(&tarred)
	must(err)
	for files := tar.NewReader(plain); ; {
		header, err := files.Next()
		if err == io.EOF {
			break
		}
		must(err)
		untarred = append(untarred, read(header.Name, header.FileInfo().Mode(), files))
	}
	must(writeZip(&zipped, "v1", entries))
	files, err := zip.NewReader(bytes.NewReader(zipped.Bytes()), int64(zipped.Len()))
	must(err)
	for _, file := range files.File {
		content, err := file.Open()
		must(err)
		unzipped = append(unzipped, read(file.Name, file.Mode(), content))
	}
	if diff := cmp.Diff([][]entry{want, want}, [][]entry{untarred, unzipped}, cmp.AllowUnexported(entry{})); diff != "" {
		t.Error(diff)
	}
}
