package reports

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type numeric interface{ int | int64 | float64 }

// number spells a figure for people: thousands apart, and a decimal only on small ones.
func number[N numeric](n N) string {
	value := float64(n)
	if math.Abs(value) < 100 {
		return strconv.FormatFloat(math.Round(value*10)/10+0, 'f', -1, 64) // adding zero turns -0 into 0
	}
	digits := strconv.FormatFloat(value, 'f', 0, 64)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// percent never rounds a part to none or to all.
func percent[N numeric](part, whole N) string {
	if part == 0 || whole == 0 {
		return "0%"
	}
	share := 100 * float64(part) / float64(whole)
	switch {
	case share > 0 && share < 1:
		return "<1%"
	case share > 99 && share < 100:
		return ">99%"
	}
	return fmt.Sprintf("%.0f%%", share)
}

// significant keeps four digits of a figure, however small it is.
func significant(figure float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(figure, 'g', 4, 64), 64) // it is a number
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func firstSentence(text string) string {
	if first, _, more := strings.Cut(text, ". "); more {
		return first + "."
	}
	return text
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

// removing tells what rewrites do to the number of steps. Some add steps to gain speed.
func removing(steps int) string {
	if steps < 0 {
		return "adding " + plural(-steps, "step")
	}
	return "removing " + plural(steps, "step")
}

func head[T any](items []T, n int) []T { return items[:min(n, len(items))] }

var plainWord = regexp.MustCompile(`^[\pL\pN_./:@+,=-]+$`)

// commandLine spells a command so that it can be pasted into a shell.
func commandLine(command string, inputs []string, flags string) string {
	const mostInputs = 3
	if len(inputs) == 0 || len(inputs) > mostInputs {
		return fmt.Sprintf("reco %s PATH... %s", command, flags)
	}
	return fmt.Sprintf("reco %s %s %s", command, shellWords(inputs), flags)
}

func shellWords(words []string) string {
	return strings.Join(edited(words, func(word *string) {
		if !plainWord.MatchString(*word) {
			*word = "'" + strings.ReplaceAll(*word, "'", `'\''`) + "'"
		}
	}), " ")
}

// optimizeCommand is the command that applies the rewrites which stand ready.
func optimizeCommand(options Options) string {
	return commandLine("optimize", options.Inputs, shellWords(append(slices.Clip(options.Flags), "--out", "improved")))
}
