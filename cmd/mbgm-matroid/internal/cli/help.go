package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagSections lays out the help of a command with too many flags for one list.
type flagSections struct {
	cmd    *cobra.Command
	titles []string
	flags  []*pflag.FlagSet
}

func newFlagSections(cmd *cobra.Command) *flagSections {
	s := &flagSections{cmd: cmd}
	cmd.Flags().SortFlags = false
	cmd.SetUsageFunc(s.usage)
	return s
}

// add lists under title the flags that define adds to the command.
func (s *flagSections) add(title string, define func(*pflag.FlagSet)) {
	define(s.cmd.Flags())
	s.titles, s.flags = append(s.titles, title), append(s.flags, s.unlisted())
}

func (s *flagSections) unlisted() *pflag.FlagSet {
	rest := pflag.NewFlagSet("", pflag.ContinueOnError)
	rest.SortFlags = false
	s.cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !slices.ContainsFunc(s.flags, func(listed *pflag.FlagSet) bool { return listed.Lookup(flag.Name) != nil }) {
			rest.AddFlag(flag)
		}
	})
	return rest
}

func (s *flagSections) usage(cmd *cobra.Command) error {
	const width = 100
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	for at, title := range s.titles {
		fmt.Fprintf(&text, "\n%s:\n%s", title, s.flags[at].FlagUsagesWrapped(width))
	}
	fmt.Fprintf(&text, "\nOther flags:\n%s", s.unlisted().FlagUsagesWrapped(width))
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}
