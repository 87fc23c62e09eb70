package cli

import (
	"strings"
	"testing"
)

// workloads has a gap after its second row, where the tightest two blocks would part.
const workloads = `id,x,load,hours
a,0,10,0.1
b,1,10,0.1
c,50,10,0.1
d,51,30,0.1
e,52,20,0.2
f,53,40,0.2
`

func TestEvenHoldsEveryTotalNearItsShare(t *testing.T) {
	for flags, want := range map[string]string{
		"--even 0%":                         "1,1,1,2,2,2",
		"--even load=0%":                    "1,1,1,1,2,2",
		"--even load=0% --even hours=0%":    "1,1,1,1,2,2",
		"--even load=50%,hours=25%,0%":      "1,1,1,2,2,2", // 30 and 0.3 lie on the limits
		"--even load=49.9%,hours=25%,33.4%": "1,1,1,1,2,2",
		"--even load=250%":                  "1,1,2,2,2,2",
	} {
		t.Run(flags, func(t *testing.T) {
			solveAndVerify(t, workloads, onX+" --blocks 2 "+flags+alongPath(t, "abcdef")).expectColumn(t, "block", want)
		})
	}
}

func TestEvenExplainsWhatCannotBeMet(t *testing.T) {
	for flags, want := range map[string]struct {
		code    int
		phrases []string
	}{
		"--even 5%":                     {2, []string{"--even needs --blocks K"}},
		"--even 5% --blocks most":       {2, []string{"--even needs --blocks K"}},
		"--even load=5 --blocks 2":      {2, []string{"people=5%"}},
		"--even load=5% --blocks 4":     {3, []string{`(id "f") alone exceeds`, "a total of 40", "--even load=33.34%"}},
		"--even 5% --blocks 4":          {3, []string{"6 units cannot be split into 4 blocks", "--even 33.34%"}},
		"--even hours=5% --blocks 3":    {3, []string{`a total of 0.8 in "hours" cannot be split`, "--even hours=25%"}},
		"--even load=5% --blocks 7":     {3, []string{"only 6 units"}},
		"--even load=33.34% --blocks 4": {0, []string{`a total of 20 to 40 in "load" (even to 33.34%)`}},
	} {
		t.Run(flags, func(t *testing.T) {
			invoke(workloads, strings.Fields("solve - "+onX+" "+flags)...).expect(t, want.code, want.phrases...)
		})
	}
}

func TestEvenSharesCountDroppedIslands(t *testing.T) {
	flags := onX + " --blocks 2 --even 0% --islands drop" + alongPath(t, "abcde")
	invoke(workloads, strings.Fields("solve - "+flags)...).expect(t, 3, "--even allows 1, with 5 units (a block needs 3)", "those of the whole table")
}

func TestVerifyNamesAnUnevenBlock(t *testing.T) {
	const uneven = "x,load,block\n0,1,a\n1,2,b\n2,3,b\n"
	invoke(uneven, strings.Fields("verify - "+onX+" --blocks 2 --even load=50%")...).expect(t, 1, `block "a"`, `a total of 1 (a block needs 2) in "load"`)
}
