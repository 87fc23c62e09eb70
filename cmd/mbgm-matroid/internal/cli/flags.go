package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// An option is one value of a flag that takes a word from a fixed list.
type option[T comparable] struct {
	word  string
	value T
}

// choiceVar defines a flag that sets *target to one of options, which its help
// lists and the shell completes. Its default is the present value of *target.
func choiceVar[T comparable](cmd *cobra.Command, flags *pflag.FlagSet, target *T, name, help string, options []option[T]) {
	c := &choice[T]{target, options}
	flags.Var(c, name, help+": "+strings.Join(c.words(), ", "))
	complete(cmd, name, cobra.FixedCompletions(c.words(), cobra.ShellCompDirectiveNoFileComp))
}

type choice[T comparable] struct {
	target  *T
	options []option[T]
}

func (c *choice[T]) words() []string {
	words := make([]string, len(c.options))
	for i, o := range c.options {
		words[i] = o.word
	}
	return words
}

func (c *choice[T]) Type() string { return "WORD" }

func (c *choice[T]) String() string {
	for _, o := range c.options {
		if o.value == *c.target {
			return o.word
		}
	}
	return ""
}

func (c *choice[T]) Set(word string) error {
	for _, o := range c.options {
		if strings.EqualFold(o.word, word) {
			*c.target = o.value
			return nil
		}
	}
	return fmt.Errorf("choose one of %s", strings.Join(c.words(), ", "))
}

// complete tells the shell how to complete a flag, which must exist.
func complete(cmd *cobra.Command, name string, completions cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(name, completions); err != nil {
		panic(err)
	}
}

// completeWithNothing stops the shell from offering file names for flags.
func completeWithNothing(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		complete(cmd, name, cobra.NoFileCompletions)
	}
}

// positional accepts exactly the named arguments, and names those that are
// missing.
func positional(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usage.Errorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return usage.Errorf("unexpected argument %q after %s (lists take commas and no spaces)",
				args[len(names)], strings.Join(names, " and "))
		}
		return nil
	}
}

// explainFlagError rewords what pflag says of a number that it cannot read, and
// adds the nearest flag to the error for an unknown one.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if number, ok := errors.AsType[*strconv.NumError](err); ok {
			want := map[string]string{"ParseBool": "true or false", "ParseFloat": "a number such as 0.5"}[number.Func]
			return fmt.Errorf("--%s takes %s, not %q", invalid.GetFlag().Name, cmp.Or(want, "a whole number"), invalid.GetValue())
		}
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	// After one dash, pflag takes a name for a row of one-letter flags.
	typed, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
	nearest, least := "", min(3, len(typed)-1)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		distance := levenshtein.ComputeDistance(typed, flag.Name)
		if strings.HasPrefix(flag.Name, typed) {
			distance = min(distance, 1)
		}
		if distance < least {
			nearest, least = flag.Name, distance
		}
	})
	if nearest == "" {
		return err
	}
	return fmt.Errorf("%w: did you mean --%s?", err, nearest)
}
