package unicodetext

import (
	"io"
	"strings"
	"testing"
)

func TestEveryFormGivesUTF8(t *testing.T) {
	for _, stored := range []string{"{é", "\ufeff{é", "\xff\xfe{\x00\xe9\x00", "\xfe\xff\x00{\x00\xe9", "{\x00\xe9\x00", "\x00{\x00\xe9"} {
		if got, err := io.ReadAll(NewReader(strings.NewReader(stored))); string(got) != "{é" || err != nil {
			t.Errorf("%q gives %q, %v", stored, got, err)
		}
	}
}
