package script

// A scope is a chain of cells, the latest first. In a long one, some cells get an index of the stretch
// that they end, so that a search takes logarithmic time: the 96th has one of 32 cells, the 128th one of 128.
const shortestStretch = 32

type stretch struct {
	cells  map[string]*cell
	beyond *cell
}

// link makes c the latest variable of the scope.
func (m *machine) link(c *cell) {
	if c == m.scope {
		return
	}
	if c.position > 0 && c.outer != m.scope {
		m.relinked = true // code before it ran that did not the last time, so the indexes may lack something
	}
	if c.outer, c.position = m.scope, 1; c.outer != nil {
		c.position += c.outer.position
	}
	m.scope = c
}

// local returns the declared variable that a name stands for, or nil.
func (m *machine) local(name string) *cell {
	steps := 0
	c := m.scope
	for ; c != nil && c.name != name; steps++ {
		if c.position%shortestStretch != 0 || !m.indexed(c) {
			c = c.outer
		} else if found := c.index.cells[name]; found != nil {
			c = found
		} else {
			c = c.index.beyond
		}
	}
	m.spend(steps / 16)
	return c
}

// indexed reports whether c has an index. It gets one when enough searches have passed it to pay for that.
func (m *machine) indexed(c *cell) bool {
	const enough = 16
	if m.relinked {
		return false
	}
	if c.passed++; c.index == nil && c.passed > enough {
		length := c.position & -c.position
		m.spend(int(length / 16))
		c.index = &stretch{cells: make(map[string]*cell, length), beyond: c}
		for range length {
			next := c.index.beyond
			if c.index.cells[next.name] == nil {
				c.index.cells[next.name] = next
			}
			c.index.beyond = next.outer
		}
	}
	return c.index != nil
}
