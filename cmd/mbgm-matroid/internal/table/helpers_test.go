package table

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same(t testing.TB, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateEmpty(), cmpopts.IgnoreUnexported(Column{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// refused checks that err says each of the phrases, which | separates.
func refused(t testing.TB, err error, phrases string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one that says %s", phrases)
	}
	says(t, err.Error(), phrases)
}

func says(t testing.TB, text, phrases string) {
	t.Helper()
	for phrase := range strings.SplitSeq(phrases, "|") {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q does not say %q", text, phrase)
		}
	}
}

func parseFlags(flags string) (o Options, err error) {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	o.AddFlags(set)
	err = set.Parse(strings.Fields(flags))
	return o, err
}

func save(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data")
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// read loads content as a file, under the given command-line flags.
func read(t testing.TB, content, flags string, requests ...Request) (*Data, error) {
	t.Helper()
	options, err := parseFlags(flags)
	check(t, err)
	return readPath(t, save(t, content), options, requests...)
}

func readPath(t testing.TB, path string, options Options, requests ...Request) (*Data, error) {
	t.Helper()
	table, err := Open(t.Context(), path, options)
	if err != nil {
		return nil, err
	}
	t.Cleanup(func() { check(t, table.Close()) })
	return table.Load(t.Context(), requests...)
}

func mustRead(t testing.TB, content, flags string, requests ...Request) *Data {
	t.Helper()
	d, err := read(t, content, flags, requests...)
	check(t, err)
	return d
}

func notes(d *Data) string { return strings.Join(d.table.Notes(), "\n") }

// written returns the table with a block column that counts its units from 1.
func written(t testing.TB, d *Data, path string, more ...Added) string {
	t.Helper()
	block := make([]int, d.Units)
	for unit := range block {
		block[unit] = unit + 1
	}
	var out bytes.Buffer
	check(t, d.Write(t.Context(), &out, path, append([]Added{Ints("block", block)}, more...)...))
	return out.String()
}

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	text, err := e.NewEncoder().String(text)
	check(t, err)
	return text
}

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	check(t, err)
	_, err = w.Write([]byte(text))
	check(t, err)
	check(t, w.Close())
	return packed.String()
}
