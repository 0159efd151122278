package ipcg

// Engine holds what analyses must know about the runtime and the source format.
type Engine struct {
	// Reserved are the headers and properties that the runtime may read at any moment.
	// They match in any letter case.
	Reserved Set `json:"reserved,omitempty"`
	// Private are the stores that only this flow reaches. Another flow that names one has its own.
	Private Set `json:"private,omitempty"`
	// FoldsHeaders is set when header names surely ignore case. Otherwise they only may.
	FoldsHeaders bool `json:"foldsHeaders,omitempty"`
	// NeedsSteps is set when no branch or scope may be empty, and a step cannot stay without its
	// last assignment.
	NeedsSteps bool `json:"needsSteps,omitempty"`
	// UniformRouters is set when the conditions of a router must all be XPath, or none.
	UniformRouters bool `json:"uniformRouters,omitempty"`
	// MayMissCalls is set when it is not known whether a handler gets the failures of the processes that its scope calls.
	MayMissCalls bool `json:"mayMissCalls,omitempty"`
	// ListsHeaders is set when a flow lets in only the headers that it lists.
	ListsHeaders bool `json:"listsHeaders,omitempty"`
	// RecallsInput is set when a step, of a called flow too, may ask the engine for the payload as it arrived.
	RecallsInput bool `json:"recallsInput,omitempty"`
	// Watched says why the state before every step can be seen, as by an interceptor.
	Watched string `json:"watched,omitempty"`
	// Frozen says why no edit can be written back to the source.
	Frozen string `json:"frozen,omitempty"`
	// Editor says which edits can be. It belongs to the source format, so it is not stored with the model.
	Editor *Editor `json:"-"`
	// Rehearse, if set, tries edits on the source from which the flow was imported, and says why it cannot
	// take them, or returns "". It finds what the graph does not show, such as a block that would be empty.
	Rehearse func(edits []Edit) string `json:"-"`
	// Surroundings, if set, fingerprints what the flow may use of its project and the model does not show, such
	// as beans and their classes. A key names such a part for people.
	Surroundings func() map[string]string `json:"-"`
	// Markup, if set, gives a model file that is no XML as the elements which its format has in XML.
	Markup func() *Markup `json:"-"`
	// Protected says what users lose by editing the flow, as with a vendor's signed content.
	Protected string `json:"protected,omitempty"`
}

// Markup is an element of XML, with the line of the source that it stands for.
type Markup struct {
	Name, Text string
	Attrs      []Setting
	Children   []*Markup
	Line       int
}

// Reserves reports whether the runtime may read e at any moment.
func (g Engine) Reserves(e Element) bool {
	kind := e.Kind
	e.Kind = Header // whose names match in any letter case
	for _, reserved := range g.Reserved {
		if reserved.Kind == kind && !startApart(reserved.Name, e.Name) {
			if reserved.Kind = Header; reserved.Overlaps(e) {
				return true
			}
		}
	}
	return false
}
