package scaffold

import (
	"fmt"
	"path"
	"slices"
	"strings"

	mbgm "github.com/mbgm/mbgm-matroid"
)

const (
	module    = "github.com/mbgm/mbgm-matroid"
	kitFolder = "third_party/mbgm-matroid"
)

// kitModules are the modules that the Go kit builds on, on any system.
var kitModules = []string{
	"github.com/fatih/color",
	"github.com/golang/protobuf",
	"github.com/hashicorp/go-hclog",
	"github.com/hashicorp/go-plugin",
	"github.com/hashicorp/yamux",
	"github.com/mattn/go-colorable",
	"github.com/mattn/go-isatty",
	"github.com/oklog/run",
	"golang.org/x/net",
	"golang.org/x/sys",
	"golang.org/x/text",
	"google.golang.org/genproto/googleapis/rpc",
	"google.golang.org/grpc",
	"google.golang.org/protobuf",
}

// addGoKit adds a copy of the kit, and the module files that point to it. They
// pin the versions that this program was built with.
func (f files) addGoKit(name string) error {
	if err := f.addTree(kitFolder, mbgm.KitSource()); err != nil {
		return err
	}
	mod, sum := path.Join(kitFolder, "go.mod"), path.Join(kitFolder, "go.sum")
	var goLine string
	var requires []string
	for line := range strings.Lines(string(f[mod])) {
		switch words := strings.Fields(line); {
		case len(words) < 2:
		case words[0] == "go":
			goLine = "go " + words[1]
		case slices.Contains(kitModules, words[0]):
			requires = append(requires, "\t"+words[0]+" "+words[1])
		}
	}
	slices.Sort(requires)
	f[mod] = fmt.Appendf(nil, "module %s\n\n%s\n\nrequire (\n%s\n)\n", module, goLine, strings.Join(requires, "\n"))
	f["go.mod"] = fmt.Appendf(nil, "module example.com/%s\n\n%s\n\nrequire %s v0.0.0\n\nreplace %[3]s => ./%s\n\nrequire (\n%s // indirect\n)\n",
		name, goLine, module, kitFolder, strings.Join(requires, " // indirect\n"))
	f["go.sum"] = f[sum]
	delete(f, sum)
	return nil
}
