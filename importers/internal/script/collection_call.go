package script

func (m *machine) callCollection(a atom, c call) value {
	t := a.ref
	if f := t.fields[c.name]; t.isMap && f.has(closure) {
		return m.callValue(m.at(t, c.name), c)
	}
	var out value
	if t.isMap {
		out = m.callMap(a, c)
	} else {
		out = m.callList(a, c)
	}
	switch {
	case out != nil:
		return out
	case c.name == "size" || c.name == "isEmpty" || c.name == "hasNext" || c.name == "containsKey" || c.name == "clear":
		if m.readEach(c.args, compared); c.name == "clear" {
			m.put(t, gap, nothing)
		}
		return anyNumber
	case slicers[c.name] || c.name == "clone" || c.name == "entrySet":
		m.readEach(c.args, compared)
		return m.valueFrom(a)
	case producers[c.name] && !ambiguous[c.name]:
		m.read(value{a}, compared)
		return m.callData(c)
	}
	if !observes(c.name) {
		m.put(t, gap, nothing)
	}
	m.read(value{a}, inspected)
	return m.join(m.callData(c), m.reached(append([]value{{a}}, c.args...)...))
}

func (m *machine) callMap(a atom, c call) value {
	t := a.ref
	switch c.name {
	case "get", "getAt", "getOrDefault", "remove", "put", "putAt", "putIfAbsent":
		names, out := m.spellings(c.arg(0)), nothing
		if len(c.args) > 1 && c.name != "getOrDefault" || c.name == "remove" {
			m.putAll(t, names, c.arg(1))
		}
		if len(names) == 0 {
			names = []string{gap}
		}
		for _, name := range names {
			if c.wanted {
				out = m.join(m.at(t, name), out)
			}
		}
		return m.join(out, c.arg(1))
	case "putAll", "leftShift":
		m.absorb(t, c.arg(0))
		return m.valueFrom(a)
	case "keySet":
		m.contents(t)
		return m.listOf(c.node, t.keys)
	case "values":
		return m.listOf(c.node, m.contents(t))
	case "getKey":
		return m.collectionField(a.with(single), c.node, "key")
	case "getValue":
		return m.at(t, gap)
	}
	return nil
}

func (m *machine) callList(a atom, c call) value {
	t := a.ref
	switch c.name {
	case "add", "push", "leftShift", "set", "putAt", "offer", "addFirst", "addLast", "unshift":
		for i, v := range c.args {
			if i > 0 || len(c.args) == 1 || !v.only(number) {
				m.put(t, gap, v)
			}
		}
		if c.name == "set" {
			return m.at(t, gap)
		}
		return m.valueFrom(a)
	case "addAll":
		for _, v := range c.args {
			m.put(t, gap, v.keep(func(x atom) bool { return x.kind != object || len(c.args) > 1 }))
			m.absorb(t, v)
		}
		return anyData
	case "get", "getAt":
		return m.listIndex(a, c.node, c.arg(0))
	}
	if picks[c.name] {
		if t.lasting && !observes(c.name) {
			m.keepsState()
		}
		m.readEach(c.args, compared)
		return m.at(t, gap)
	}
	return nil
}
