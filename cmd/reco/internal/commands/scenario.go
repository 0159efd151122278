package commands

import (
	"encoding/json"
	"errors"
	"regexp"
	"strings"

	"github.com/reco/reco/analysis/simulation"
	"github.com/reco/reco/corpus"
)

const maxMessageFile = 16 << 20

func readScenario(name string) (s simulation.Scenario, err error) {
	data, err := readLimited(name, maxMessageFile)
	if err != nil {
		return s, err
	}
	text, _, unreadable := corpus.Decode(data)
	switch {
	case unreadable != nil || isBinary(text):
		s.Messages = []simulation.Message{{Content: simulation.Content{Body: new(string(data))}}}
	case isScenario(text):
		s, err = simulation.ParseScenario(text)
	case (strings.HasSuffix(name, ".yaml") || strings.HasSuffix(name, ".yml")) && strings.Contains("\n"+text, "\nmessages:"):
		err = errors.New(`line 1: a scenario starts with "scenario: 1"; rename the file if it is a body`)
	default:
		s.Messages = []simulation.Message{{Content: simulation.Content{Body: &text}}}
	}
	return s, fileError(name, err)
}

// scenarioStart matches a text whose first key, after any comments, is that of a scenario's version.
var scenarioStart = regexp.MustCompile(`^(\s*(#.*|---)[\r\n])*\s*(\{\s*)?["']?scenario["']?\s*:`)

var (
	versionLine = regexp.MustCompile(`(?m)^scenario:`)
	listLine    = regexp.MustCompile(`(?m)^(messages|scripts):`)
)

// isScenario also knows one whose keys a tool has sorted.
func isScenario(text string) bool {
	var keys struct {
		Scenario          *float64
		Messages, Scripts []json.RawMessage
	}
	return scenarioStart.MatchString(text) || versionLine.MatchString(text) && listLine.MatchString(text) ||
		json.Unmarshal([]byte(text), &keys) == nil && keys.Scenario != nil && len(keys.Messages)+len(keys.Scripts) > 0
}

// isBinary takes a control character that no text has for the sign of an archive or the like.
func isBinary(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r < '\t' })
}
