package report

import (
	"html/template"
	"io"
)

var page = template.Must(template.New("page").Parse(`<!doctype html>
<meta charset="utf-8"><title>Blocks of {{.Source}}</title>
<p>{{len .Result.Diameters}} blocks, cost {{.Result.Cost}}, lower bound {{.Result.LowerBound}}.
<pre>{{.Command}}</pre>
`))

// Write writes the report as one HTML page.
func Write(w io.Writer, in Input) error { return page.Execute(w, in) }
