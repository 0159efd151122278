// Package mapping reads SAP's graphical message mappings and operation mappings.
package mapping

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/reco/reco/corpus"
	"github.com/reco/reco/importers/internal/memo"
	"github.com/reco/reco/importers/internal/schema"
	"github.com/reco/reco/importers/internal/script"
	"github.com/reco/reco/ipcg"
)

// budget is the room for parsed mappings, in bytes.
const budget = 8 << 20

// Result is what a mapping does. Results share memory, so callers must not change it in place.
type Result struct {
	Effects ipcg.Effects
	Body    ipcg.Body
	// Digest covers the mapping and the files of its functions. It is empty if there is no such mapping.
	Digest string
	// Uses lists the schemas, scripts and mappings that it names, sorted. What the schemas import in
	// turn is left to [schema.Cache.References], which has to read them.
	Uses []string
}

// Miner reads mappings, each content once. It is safe for concurrent use.
type Miner struct {
	// Coarse, if set before the first use, gives a mapping one derivation for all of its output. Those for each
	// target are most of a mapping's size.
	Coarse bool

	schemas  *schema.Cache
	programs *memo.Files[*program]
	scripts  *script.Miner
}

// NewMiner returns a miner that takes its shapes from schemas.
func NewMiner(schemas *schema.Cache) *Miner {
	return &Miner{schemas: schemas, programs: memo.NewFiles[*program](budget), scripts: script.NewMiner()}
}

// Mine reads a .mmap or .opmap. One that cannot be read has opaque effects.
func (m *Miner) Mine(files corpus.Files, name string) Result {
	p := m.program(files, name)
	if p.operation {
		return m.operation(files, name, p)
	}
	return m.message(files, name, p)
}

func (m *Miner) program(files corpus.Files, name string) *program {
	p, err := m.programs.Get(files, name, func(_ memo.Key, data []byte) (*program, int) {
		p := parse(data, m.Coarse)
		return p, p.weight()
	})
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("the artifact has no such file")
	}
	if err != nil {
		return &program{err: err}
	}
	return p
}

// message completes a message mapping with what depends on its artifact.
func (m *Miner) message(files corpus.Files, name string, p *program) Result {
	result := Result{Digest: p.digest, Uses: uses(files, p.links)}
	if p.err != nil {
		result.Effects = ipcg.Opaque(fmt.Sprintf("%s: %v", name, p.err))
		return result
	}
	result.Effects = p.effects
	result.Effects.Sites = slices.Clone(p.effects.Sites)
	for i := range result.Effects.Sites {
		result.Effects.Sites[i].Position.File = name
	}
	result.Body = ipcg.Body{Input: m.input(files, name, p), Output: p.output, Derivations: p.derivations}
	if p.libraries == nil {
		return result
	}
	var functions ipcg.Effects
	for _, lib := range p.libraries {
		mined := lib.mine(m.scripts, files)
		functions = functions.With(mined.Effects)
		result.Digest = digest([]byte(result.Digest), []byte(mined.Digest))
		result.Uses = slices.Compact(slices.Sorted(slices.Values(slices.Concat(result.Uses, mined.Uses))))
	}
	result.Effects = result.Effects.With(functions)
	result.Body.Derivations = narrowed(p.derivations, functions.Reads)
	return result
}

func uses(files corpus.Files, links []link) []string {
	var names []string
	for _, l := range links {
		if name := l.locate(files); name != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func digest(parts ...[]byte) string {
	hash := sha256.New()
	for _, part := range parts {
		hash.Write(part)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
