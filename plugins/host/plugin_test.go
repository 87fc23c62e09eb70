//go:build unix

package host

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

const pythonGraphic = "../../examples/plugins/graphic.py"

func TestSocketIsPrivateAndThenGone(t *testing.T) {
	for _, path := range []string{fake.Path(t, "sound"), pythonGraphic} {
		p := &Plugin{config: Config{Path: path}, log: hclog.NewNullLogger()}
		if err := p.launch(t.Context(), "secret"); err != nil {
			t.Fatal(err)
		}
		info, err := os.Stat(p.process.folder)
		p.process.kill()
		p.client.Kill()
		if err != nil || info.Mode().Perm() != 0o700 {
			t.Errorf("%s: the socket's folder is %v (%v), want one for its owner alone", path, info, err)
		}

		p, err = Start(t.Context(), Config{Path: path})
		if err != nil {
			t.Fatal(err)
		}
		defer p.Close()
		if left, err := os.ReadDir(p.process.folder); err != nil || len(left) > 1 || len(left) == 1 && !left[0].IsDir() {
			t.Errorf("%s: once connected, the socket's folder holds %v (%v), want the kit at most", path, left, err)
		}
		// The test's context has no token.
		if _, err := p.service.Describe(t.Context(), &wire.DescribeRequest{}); status.Code(err) != codes.Unauthenticated {
			t.Errorf("%s: a call with no token gives %v", path, err)
		}
		p.Close()
		if _, err := os.Stat(p.process.folder); !errors.Is(err, os.ErrNotExist) {
			t.Errorf("%s: once closed, the socket's folder gives %v", path, err)
		}
	}
}

func TestKitsEndWhenTheLifelineCloses(t *testing.T) {
	for _, path := range []string{fake.Path(t, "sound"), pythonGraphic} {
		p, err := Start(t.Context(), Config{Path: path})
		if err != nil {
			t.Fatal(err)
		}
		defer p.Close()
		p.process.lifeline.Close()
		if !p.process.endsWithin(time.Minute) || !p.process.cmd.ProcessState.Success() {
			t.Errorf("%s did not end by itself", path)
		}
	}
}

func TestOddTemporaryFolders(t *testing.T) {
	parent, err := os.MkdirTemp("/tmp", "") //nolint:usetesting // the name must be short
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(parent)
	paths := []string{fake.Path(t, "sound"), pythonGraphic}
	for _, name := range []string{"a b%20#?é", strings.Repeat("long", 30), "slash/", "slashes//", "dot/."} {
		dir := parent + "/" + name
		if err := os.MkdirAll(dir, 0o700); err != nil {
			t.Fatal(err)
		}
		t.Setenv("TMPDIR", dir)
		for _, path := range paths {
			p, err := Start(t.Context(), Config{Path: path})
			if err != nil {
				t.Fatal(err)
			}
			p.Close()
		}
	}
}

func TestContextStopsTheStartButNotTheOracle(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := Start(ctx, Config{Path: fake.Path(t, "never-shakes"), Timeout: time.Hour}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("Start gave %v, want the context's error", err)
	}

	ctx, cancel = context.WithCancel(t.Context())
	defer cancel()
	p, err := Start(ctx, Config{Path: fake.Path(t, "sound")})
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	o, err := p.Load(2, map[string][]string{"region": {"north", "south"}})
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	if !o.Independent([]int{0, 1}) {
		t.Errorf("no answer after the context ended: %v", o.Err())
	}
	p.Close()
	expectError(t, "after Close", o.Err(), "is closed")
}

func TestLoadRefusesABadTable(t *testing.T) {
	for want, table := range map[string]map[string][]string{
		`needs the column "zone"`:    {"region": {"a", "b"}},
		`1 cells in column "zone"`:   {"zone": {"a"}},
		`row 2 of column "zone" is `: {"zone": {"a", "\xff"}},
	} {
		p, err := Start(t.Context(), Config{Path: fake.Path(t, "sound"), Args: map[string]string{"region": "zone"}})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff([]string{"zone"}, p.Columns()); diff != "" {
			t.Errorf("Columns (-want +got):\n%s", diff)
		}
		_, err = p.Load(2, table)
		p.Close()
		expectError(t, table, err, want)
	}
}
