package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

type estimateRecord struct {
	studyRecord
	Design     string         `json:"design"`
	Outcome    string         `json:"outcome"`
	Covariates []string       `json:"covariates"`
	Variance   stats.Variance `json:"variance"`
	Interval   stats.Interval `json:"interval"`
	Effects    []effectRecord `json:"effects"`
}

type effectRecord struct {
	Arm       string       `json:"arm"`
	Versus    string       `json:"versus"`
	Estimate  float64      `json:"estimate"`
	StdError  *float64     `json:"std_error"`
	Low       *float64     `json:"ci_low"`
	High      *float64     `json:"ci_high"`
	P         *float64     `json:"p_value"`
	Freedom   *float64     `json:"degrees_of_freedom,omitempty"`
	Lack      stats.Lack   `json:"no_interval,omitempty"`
	RiskRatio *ratioRecord `json:"risk_ratio,omitempty"`
	OddsRatio *ratioRecord `json:"odds_ratio,omitempty"`
}

type ratioRecord struct {
	Estimate *float64 `json:"estimate"`
	Low      *float64 `json:"ci_low"`
	High     *float64 `json:"ci_high"`
}

func (s *study) effectRecord(e stats.Effect) effectRecord {
	ratio := func(r *stats.Ratio) *ratioRecord {
		if r == nil {
			return nil
		}
		return &ratioRecord{finite(r.Value), finite(r.Low), finite(r.High)}
	}
	return effectRecord{
		Arm: s.arms[e.Arm], Versus: s.arms[e.Versus], Estimate: e.Value,
		StdError: finite(e.StdError), Low: finite(e.Low), High: finite(e.High), P: finite(e.P), Freedom: finite(e.Freedom),
		Lack: e.Lack, RiskRatio: ratio(e.RiskRatio), OddsRatio: ratio(e.OddsRatio),
	}
}

// finite returns nil for NaN and infinity, which JSON then writes as null.
func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

var varianceSentences = map[stats.Variance]string{
	stats.HC1:        "Standard errors are robust (HC1).",
	stats.HC3:        "Standard errors are robust (HC3).",
	stats.ClusterHC1: "Standard errors are clustered by block (HC1).",
	stats.ClusterHC3: "Standard errors are clustered by block (HC3).",
	stats.Balanced:   "Standard errors come from the spread within blocks.",
	stats.Within:     "Standard errors come from the spread within blocks, given their uneven arms.",
	stats.Between:    "Standard errors come from the spread between blocks, since some have a single unit in an arm.",
	stats.NoVariance: "The data supports no standard error.",
}

var lackClauses = map[stats.Lack]string{
	stats.TooFew:   "there are too few units or blocks for a standard error, since the estimate rests on a single one",
	stats.NoSpread: "the outcome does not vary within the smaller arm, or around the fit, so its error cannot be measured",
}

func (r estimateRecord) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Average effect on %s after %s, for %s.\n", table.Safe(r.Outcome), r.Design, r.population())
	if len(r.Covariates) > 0 {
		fmt.Fprintf(&text, "Adjusted for %s. ", table.Safe(strings.Join(r.Covariates, ", ")))
	}
	fmt.Fprintln(&text, varianceSentences[r.Variance])
	if r.Interval == stats.Score && r.Variance != stats.NoVariance {
		fmt.Fprintln(&text, "The outcome has two values, so intervals and p are score-based, which allows for rare events.")
	}
	effects := [][]string{{table.Safe(r.Treatment), "estimate", "std. error", "95% interval", "p"}}
	ratios := [][]string{{table.Safe(r.Treatment), "risk ratio", "95% interval", "odds ratio", "95% interval"}}
	var lacks string
	for _, e := range r.Effects {
		effects = append(effects, e.cells())
		if e.RiskRatio != nil {
			ratios = append(ratios, []string{e.name(), e.RiskRatio.value(), e.RiskRatio.interval(), e.OddsRatio.value(), e.OddsRatio.interval()})
		}
		if e.Lack != "" {
			lacks += fmt.Sprintf("No interval for %s: %s.\n", e.name(), lackClauses[e.Lack])
		}
	}
	fmt.Fprintf(&text, "\n%s\n", aligned(effects))
	if len(ratios) > 1 {
		fmt.Fprintln(&text, aligned(ratios))
	}
	if lacks != "" {
		fmt.Fprintln(&text, lacks)
	}
	return text.String() + r.sizes()
}

func (e effectRecord) name() string { return table.Safe(e.Arm + " vs " + e.Versus) }

func (e effectRecord) cells() []string {
	cells := []string{e.name(), decimals(e.Estimate, 0, 4), "-", "-", "-"}
	if e.StdError != nil {
		// An arm with no events can leave the error far smaller than the interval.
		const widest = 30 // standard errors, more than any t interval spans
		scale := max(*e.StdError, (*e.High-*e.Low)/widest)
		figure := func(x float64) string { return decimals(x, scale, 3) }
		cells[1], cells[2], cells[3] = figure(e.Estimate), figure(*e.StdError), figure(*e.Low)+" to "+figure(*e.High)
	}
	if e.P != nil && *e.P < 0.001 {
		cells[4] = "<0.001"
	} else if e.P != nil {
		cells[4] = fmt.Sprintf("%.3f", *e.P)
	}
	return cells
}

func (r ratioRecord) value() string {
	if r.Low != nil && *r.Low > 0 { // so it is not 0 over 0
		return ratioText(r.Estimate, "infinity")
	}
	return ratioText(r.Estimate, "-")
}

func (r ratioRecord) interval() string {
	return ratioText(r.Low, "-") + " to " + ratioText(r.High, "infinity")
}

func ratioText(x *float64, absent string) string {
	if x == nil {
		return absent
	}
	return decimals(*x, 0, 3)
}
