package cli

import (
	"fmt"
	"strings"
	"testing"
)

func printed(t *testing.T, o outcome, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(o.expect(t, exitDone).stdout, phrase) {
			t.Errorf("the output lacks %q:\n%s", phrase, o.stdout)
		}
	}
}

func TestNoEventsAmongFewTreatedIsNoFinding(t *testing.T) {
	var study strings.Builder
	study.WriteString("block,arm,event\n")
	for block := range 10 {
		fmt.Fprintf(&study, "%d,1,0\n%[1]d,0,1\n%s", block, strings.Repeat(fmt.Sprintf("%d,0,0\n", block), 19))
	}
	e := effectIn(t, analyse(study.String(), "estimate", "--outcome", "event", "--json"))
	if *e.Low > 0 || *e.High < 0 || *e.P < 0.4 || *e.RiskRatio.Estimate != 0 || *e.RiskRatio.High < 1 || *e.OddsRatio.High < 1 {
		t.Errorf("0 of 10 against 10 of 200 gives %v to %v, p = %v", *e.Low, *e.High, *e.P)
	}
	printed(t, analyse(study.String(), "estimate", "--outcome", "event", "--control", "1"), "score-based", "risk ratio", "to infinity")
}

func TestOneTreatedUnitHasNoStandardError(t *testing.T) {
	const study = "block,arm,y\n1,1,10\n1,0,0\n1,0,1\n1,0,0.5\n1,0,0.2\n"
	printed(t, analyse(study, "estimate", "--outcome", "y"), "9.575", "No interval for 1 vs 0", "rests on a single one")
	printed(t, analyse(study, "estimate", "--outcome", "y", "--json"),
		`"variance": "none"`, `"std_error": null`, `"p_value": null`, `"no_interval": "too-few"`)
}

func TestTheUnexposedAreTheControls(t *testing.T) {
	const study = "block,arm,y\n1,exposed,3\n1,unexposed,1\n2,exposed,5\n2,unexposed,2\n"
	printed(t, analyse(study, "estimate", "--outcome", "y"), "exposed vs unexposed       2.50")
}

func TestYesIsAnEvent(t *testing.T) {
	e := effectIn(t, analyse("block,arm,y\n1,1,yes\n1,0,no\n2,1,Yes\n2,0,yes\n", "estimate", "--outcome", "y", "--json"))
	if e.Estimate != 0.5 || *e.RiskRatio.Estimate != 2 || e.OddsRatio.Estimate != nil {
		t.Errorf("2 of 2 against 1 of 2 gives %+v", e)
	}
}

// The pairs' differences are 2, 3 and 7. Leaving each out moves their mean by 1, 0.5 and 1.5.
func TestErrorsClusteredByBlock(t *testing.T) {
	const study = "block,arm,y\n1,1,3\n1,0,1\n2,1,15\n2,0,12\n3,1,37\n3,0,30\n"
	printed(t, analyse(study, "estimate", "--outcome", "y", "--cluster"), "clustered by block (HC3)", "4.00         1.87   -4.05 to 12.05")
}
