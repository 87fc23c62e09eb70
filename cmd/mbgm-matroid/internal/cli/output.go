package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/atomicfile"
)

// An output is something that a command can write.
type output struct {
	path  string // "" if it is not wanted, or "-" for standard output
	write func(io.Writer) error
}

// writeOutputs writes all the outputs, or no file at all. At most one goes to
// standard output.
func (a *app) writeOutputs(cmd *cobra.Command, outputs ...output) error {
	var files atomicfile.Group
	defer files.Discard()
	var piped func(io.Writer) error
	for _, output := range outputs {
		switch output.path {
		case "":
		case "-":
			piped = output.write
		default:
			w, err := files.Create(output.path)
			if err != nil {
				return err
			}
			if err := output.write(w); err != nil {
				return err
			}
		}
	}
	// Standard output cannot be taken back, so it goes last.
	if piped != nil {
		a.status.Stop()
		if err := piped(cmd.OutOrStdout()); err != nil {
			return err
		}
	}
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	return files.Commit()
}
