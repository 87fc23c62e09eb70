package unicodetext

import (
	"bufio"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
)

func TestScanLinesTakesEveryLineEnd(t *testing.T) {
	for _, last := range []string{"", "\r", "\n", "\r\n"} {
		text := "a\r\nb\r\rc\n\nd" + last
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			scanner := bufio.NewScanner(r)
			scanner.Split(ScanLines)
			var got []string
			for scanner.Scan() {
				got = append(got, scanner.Text())
			}
			if diff := cmp.Diff([]string{"a", "b", "", "c", "", "d"}, got); diff != "" {
				t.Errorf("%q: %s", text, diff)
			}
		}
	}
}
