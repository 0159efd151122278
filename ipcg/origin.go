package ipcg

// Origin ties a part of the model to its source.
type Origin struct {
	Position Position `json:"position,omitzero"`
	// Kind is the source's own name for the construct, such as "Enricher" or "setHeader".
	Kind string `json:"kind,omitempty"`
	// Config is the untouched configuration, parameters unresolved, in source order.
	Config []Setting `json:"config,omitempty"`
	// Box is where the author drew a node, scope or endpoint, and Route how they drew an edge.
	Box   Box     `json:"box,omitzero"`
	Route []Point `json:"route,omitempty"`
}

// Position is a line in a file of the flow's source.
type Position struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// Setting is one key of a configuration.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Point is a place in a diagram.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Box is a rectangle in a diagram.
type Box struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}
