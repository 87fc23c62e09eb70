package host_test

import (
	"context"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

func Example() {
	plugin, err := host.Start(context.Background(), host.Config{
		Path: "../../examples/plugins/deadlines.py",
		Args: map[string]string{"deadline": "due"},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer plugin.Close()
	fmt.Println(plugin.Name(), "needs", plugin.Columns())

	jobs, err := plugin.Load(4, map[string][]string{"due": {"1", "1", "2", "2"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	// From here on it is an oracle like any other, also for package solve.
	fmt.Println(jobs.Independent([]int{0, 1}), framework.Basis(jobs), jobs.Err())
	// Output:
	// deadlines needs [due]
	// false [0 2] <nil>
}
