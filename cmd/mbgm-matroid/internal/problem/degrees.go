package problem

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/metric"
)

// These match a column's name once [spaced] has cut it into words. A word may have a
// prefix, as the INTPTLAT of the US census has.
var (
	latitudeName  = regexp.MustCompile(`lat\b|\blat(deg|dd)|latitud|breite|\bnorth(ing)?\b`)
	longitudeName = regexp.MustCompile(`(lon|long|lng)\b|\blong?(deg|dd)|longitud|l(ä|ae)nge|\beast(ing)?\b`)
	xName         = regexp.MustCompile(`\b(coord)?x(coord\w*)?\b`)
	yName         = regexp.MustCompile(`\b(coord)?y(coord\w*)?\b`)

	capitalInWord = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	notLetters    = regexp.MustCompile(`\PL+`)
)

// spaced turns a name such as homeLat_2020 into "home lat ".
func spaced(name string) string {
	return strings.ToLower(notLetters.ReplaceAllString(capitalInWord.ReplaceAllString(name, "$1 $2"), " "))
}

// latitudeScore is 1 for the name of a latitude, -1 for that of a longitude, and 0 for
// one that says neither or both.
func latitudeScore(name string) int {
	name = spaced(name)
	return cmp.Compare(len(latitudeName.FindAllString(name, 1)), len(longitudeName.FindAllString(name, 1)))
}

// orderDegrees puts the latitude first where the names of the two columns show that
// it is second. It returns a note if it did so, or if the names leave the order in doubt.
func (d *Distance) orderDegrees() (notes []string) {
	if d.Metric != metric.Haversine {
		return nil
	}
	first, second := d.Covariates[0], d.Covariates[1]
	switch {
	case latitudeScore(first) < latitudeScore(second):
		d.Covariates = []string{second, first}
		return []string{fmt.Sprintf("going by their names, %s is the latitude and %s the longitude", table.Quote(second), table.Quote(first))}
	case xName.MatchString(spaced(first)) && yName.MatchString(spaced(second)):
		return []string{fmt.Sprintf("%s is taken for the latitude because it comes first, but on a map x is the longitude: "+
			"if so here, the distances are wrong, and you need --covariates %s,%s", table.Quote(first), table.Safe(second), table.Safe(first))}
	}
	return nil
}
