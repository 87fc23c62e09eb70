package summary

import (
	"encoding/json"
	"errors"
	"math"
)

// A Slack is the value of --slack. JSON has no infinite number, so that is the text "inf".
type Slack float64

const infinite = `"inf"`

var errSlack = errors.New(`has a wrong value for "slack", which is a number from 1, or "inf"`)

// MarshalJSON implements [json.Marshaler].
func (s Slack) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(s), 1) {
		return []byte(infinite), nil
	}
	return json.Marshal(float64(s))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Slack) UnmarshalJSON(text []byte) error {
	if string(text) == infinite {
		*s = Slack(math.Inf(1))
		return nil
	}
	*s = 1 // which null leaves as it is
	if err := json.Unmarshal(text, (*float64)(s)); err != nil || *s < 1 {
		return errSlack
	}
	return nil
}
