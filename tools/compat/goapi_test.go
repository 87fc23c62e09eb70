package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
)

func TestGoNamesKeepWorking(t *testing.T) {
	eachRelease(t, goFile, func(t *testing.T, path string) {
		released, positions := maps.Clone(current), token.NewFileSet()
		for _, section := range strings.Split(string(read(t, path)), packageMark)[1:] {
			name, source, _ := strings.Cut(section, "\n")
			file, err := parser.ParseFile(positions, name, source, 0)
			if err == nil {
				err = released.add(name, positions, []*ast.File{file})
			}
			if err != nil {
				t.Fatal(err)
			}
			if current[name] == nil {
				t.Errorf("package %s: removed", name)
				continue
			}
			for _, change := range apidiff.Changes(released[name], current[name]).Changes {
				if !change.Compatible {
					t.Errorf("package %s: %s", name, change.Message)
				}
			}
		}
	})
}
