package cameltree

// Text returns the current text.
func (e *Editor) Text() string { return e.file.Text }
