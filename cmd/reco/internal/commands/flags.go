package commands

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

// addChoice adds a flag whose default is the first of its values.
func addChoice[T ~string](cmd *cobra.Command, value *T, name, usage string, values ...T) {
	*value = values[0]
	c := choice[T]{value: value}
	for _, v := range values {
		c.words = append(c.words, string(v))
	}
	cmd.Flags().Var(c, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return strings.Join(c.words, "|") }

func (c choice[T]) Set(word string) error {
	if word = strings.ToLower(word); !slices.Contains(c.words, word) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.words, ", "))
	}
	*c.value = T(word)
	return nil
}

// jobCount is the value of --jobs. Zero stands for one job per processor.
type jobCount int

const maxJobs = 1024

func (j *jobCount) add(cmd *cobra.Command) {
	cmd.Flags().VarP(j, "jobs", "j", "flows to work on at once (default one per processor)")
}

func (j *jobCount) workers() int { return cmp.Or(int(*j), runtime.GOMAXPROCS(0)) }

func (j *jobCount) String() string { return strconv.Itoa(int(*j)) }
func (j *jobCount) Type() string   { return "N" }

func (j *jobCount) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > maxJobs {
		return fmt.Errorf("it must be a number from 1 to %d, or 0 for one per processor", maxJobs)
	}
	*j = jobCount(n)
	return nil
}

// folderName is the value of --out. An empty one is refused, as it mostly stems from an unset variable.
type folderName string

func (f *folderName) String() string { return string(*f) }
func (f *folderName) Type() string   { return "DIR" }

func (f *folderName) Set(text string) error {
	if text == "" {
		return errors.New("it must name a folder")
	}
	*f = folderName(text)
	return nil
}

// fileName is the value of a flag that names a file. An empty one is refused, as for [folderName].
type fileName string

func (f *fileName) String() string { return string(*f) }
func (f *fileName) Type() string   { return "FILE" }

func (f *fileName) Set(text string) error {
	if text == "" {
		return errors.New("it must name a file")
	}
	*f = fileName(text)
	return nil
}
