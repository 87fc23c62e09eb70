package cli

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/profile"
)

func TestProfileCountsQuestionsAndChangesNothingElse(t *testing.T) {
	path := filepath.Join(t.TempDir(), "profile.json")
	const flags = byX + "--distinct amount=3"
	plain, profiled := solveAndVerify(t, towns, flags), solveAndVerify(t, towns, flags, "--profile", path)
	profiled.expect(t, exitDone, "seconds", "total")
	if plain.stdout != profiled.stdout || plain.json != profiled.json {
		t.Errorf("the answer changed from %s to %s", plain.json, profiled.json)
	}
	var got profile.Profile
	if err := json.Unmarshal([]byte(contentOf(t, path)), &got); err != nil {
		t.Fatal(err)
	}
	var bases int64
	for _, stage := range got.Stages {
		bases += stage.Questions.Bases
	}
	if got.FormatVersion != 1 || got.Stages[0].Name != "reading" || bases == 0 || bases != got.Total.Questions.Bases {
		t.Errorf("the profile is %+v", got)
	}
}
