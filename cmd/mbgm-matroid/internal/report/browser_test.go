package report

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var keep = flag.String("keep", "", "write the pages of the browser tests to this folder")

// save writes a page and returns its address.
func save(t *testing.T, name, page string) string {
	t.Helper()
	folder := *keep
	if folder == "" {
		folder = t.TempDir()
	}
	path, err := filepath.Abs(filepath.Join(folder, name+".html"))
	if err == nil {
		err = os.WriteFile(path, []byte(page), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
}

// chromium runs the browser and returns what it printed. Only outside CI may the
// browser be missing.
func chromium(t *testing.T, args ...string) string {
	t.Helper()
	path := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path == "" {
			path, _ = exec.LookPath(name)
		}
	}
	if path == "" && os.Getenv("CI") == "" {
		t.Skip("chromium is not on PATH")
	}
	if path == "" {
		t.Fatal("chromium is not on PATH")
	}
	args = append(args, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir="+t.TempDir())
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), path, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, stderr.String())
	}
	return string(out)
}

// The browser lays out every scene at the widths of a phone and of a page, and
// testdata/inspect.js lists what is wrong with each.
func TestLayoutInChromium(t *testing.T) {
	script, err := os.ReadFile("testdata/inspect.js")
	if err != nil {
		t.Fatal(err)
	}
	var frames strings.Builder
	want := map[string][]string{}
	for name, s := range scenes {
		page := pageOf(t, s.input(t))
		save(t, name, page)
		for _, width := range []int{390, 820} {
			frame := fmt.Sprint(name, " at ", width)
			fmt.Fprintf(&frames, `<iframe name="%s" width="%d" srcdoc="%s"></iframe>`, frame, width, html.EscapeString(page))
			want[frame] = []string{}
		}
	}
	dom := chromium(t, "--dump-dom", save(t, "frames", fmt.Sprintf(`<meta charset="utf-8">%s<script>%s</script>`, &frames, script)))
	found := regexp.MustCompile(`<output>(.*)</output>`).FindStringSubmatch(dom)
	if found == nil {
		t.Fatalf("the script did not finish: %.200s", dom)
	}
	var got map[string][]string
	if err := json.Unmarshal([]byte(html.UnescapeString(found[1])), &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("faults (-want +got):\n%s", diff)
	}
}

func TestPrintsOnAFewPages(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.pdf")
	chromium(t, "--print-to-pdf="+path, save(t, "large", pageOf(t, scenes["large"].input(t))))
	pdf, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if pages := bytes.Count(pdf, []byte("/Type /Page\n")); pages < 2 || pages > 3 {
		t.Errorf("the report prints on %d pages", pages)
	}
}
