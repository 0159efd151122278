// Package ipcg is Reco's model of an integration flow: the integration pattern contract graph of
// Ritter, Nordvall Forsberg and Rinderle-Ma, extended with effects, scopes and origins.
//
// A [Flow] is plain data. Importers build it and nobody changes it afterwards: [Flow.Apply] returns
// an edited copy that shares the untouched nodes. [Flow.Index] gives the look-ups.
package ipcg

// Flow is one iFlow or one Camel route.
type Flow struct {
	ID      string `json:"id"`
	Name    string `json:"name,omitempty"`
	Kind    string `json:"kind"` // the importer's word for it, such as "iflow" or "camel"
	Version string `json:"version,omitempty"`
	Package string `json:"package,omitempty"`
	Source  string `json:"source,omitempty"` // file or folder, with "!" before a path inside an archive
	File    string `json:"file,omitempty"`   // the model file inside Source
	Digest  string `json:"digest,omitempty"` // SHA-256, in hex, of the model file as stored

	Description string  `json:"description,omitempty"`
	Traits      []Trait `json:"traits,omitempty"`

	Scopes    []*Scope    `json:"scopes"`
	Nodes     []*Node     `json:"nodes"`
	Edges     []*Edge     `json:"edges"` // a node's outgoing edges stand in the order that the engine tries them
	Endpoints []*Endpoint `json:"endpoints,omitempty"`

	Parameters []Parameter `json:"parameters,omitempty"`
	Resources  []Resource  `json:"resources,omitempty"`
	Engine     Engine      `json:"engine,omitzero"`

	// Defects are faults of the source that the importer worked around, such as a reference to
	// nothing. A flow with defects is analysed but never rewritten.
	Defects []Violation `json:"defects,omitempty"`
	Origin  Origin      `json:"origin,omitzero"`
	// Text is the model file in UTF-8, for rules that look at the source itself.
	Text string `json:"-"`
}

// Parameter is a value that operators can reconfigure without editing the flow.
type Parameter struct {
	Name    string `json:"name"`
	Value   string `json:"value,omitempty"`
	Defined bool   `json:"defined"` // it has a value
	Used    bool   `json:"used"`    // the flow refers to it
	// Position is where it gets its value.
	Position Position `json:"position,omitzero"`
}

// Resource is a script, mapping, stylesheet, schema or library that is packed with the flow.
type Resource struct {
	Path string `json:"path"`
	Kind string `json:"kind"`
	Used bool   `json:"used"` // a step, an adapter or another resource refers to it, or may
	// Checksum is equal for files of equal content. It is set for a file that is the flow's own copy.
	Checksum string `json:"checksum,omitempty"`
}

// Edge is a message channel between two nodes of one scope.
type Edge struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	From string `json:"from"`
	To   string `json:"to"`
	// Condition guards an edge that leaves a Condition node. The default edge has none.
	Condition *Expression `json:"condition,omitempty"`
	Default   bool        `json:"default,omitempty"`
	// Implicit marks an edge with no counterpart in the source.
	Implicit bool   `json:"implicit,omitempty"`
	Origin   Origin `json:"origin,omitzero"`
}
