package packed

import "github.com/reco/reco/ipcg"

// These methods name every field of the model. A test fails for one that they lack.

func (c *codec) body(f *ipcg.Flow) {
	c.texts(&f.Description, &f.Text)
	list(c, &f.Traits, func(c *codec, t *ipcg.Trait) {
		c.texts((*string)(&t.Kind), &t.Node, &t.Value)
		c.position(&t.Position)
	})
	pointers(c, &f.Scopes, (*codec).scope)
	pointers(c, &f.Nodes, (*codec).node)
	pointers(c, &f.Edges, (*codec).edge)
	pointers(c, &f.Endpoints, (*codec).endpoint)
	list(c, &f.Parameters, func(c *codec, p *ipcg.Parameter) {
		c.texts(&p.Name, &p.Value)
		c.flags(&p.Defined, &p.Used)
		c.position(&p.Position)
	})
	list(c, &f.Resources, func(c *codec, r *ipcg.Resource) {
		c.texts(&r.Path, &r.Kind, &r.Checksum)
		c.flags(&r.Used)
	})
	list(c, &f.Defects, func(c *codec, v *ipcg.Violation) {
		c.texts(&v.Node, &v.Message)
		c.flags(&v.Unreached)
	})
	c.origin(&f.Origin)
}

func (c *codec) scope(s *ipcg.Scope) {
	c.texts(&s.ID, &s.Name, (*string)(&s.Kind), &s.Parent, &s.Transaction)
	c.flags(&s.Shared)
	pointer(c, &s.Handler, func(c *codec, h *ipcg.Handler) {
		c.words(&h.Catches)
		c.optional(&h.When)
		c.text((*string)(&h.Resume))
		c.flags(&h.Original)
		c.int(&h.Retries)
	})
	c.origin(&s.Origin)
}

func (c *codec) node(n *ipcg.Node) {
	c.texts(&n.ID, &n.Name, &n.Scope, (*string)(&n.Type), (*string)(&n.Pattern), &n.Frozen, &n.Program, &n.Operation, &n.Resource, (*string)(&n.Ending))
	c.flags(&n.Implicit, &n.Numbered, &n.Pinned, &n.Tuned)
	c.words(&n.Keeps)
	c.words(&n.Takes)
	c.words(&n.Endpoints)
	c.settings(&n.Arguments)
	pointers(c, &n.Expressions, (*codec).expression)
	c.effects(&n.Own)
	list(c, &n.Assignments, func(c *codec, a *ipcg.Assignment) {
		c.texts(&a.Key, &a.Group, &a.Convert, &a.Form, &a.Program)
		c.element(&a.Target)
		c.optional(&a.Value)
	})
	c.concepts(&n.Needs)
	c.concepts(&n.Gives)
	c.payload(&n.Body)
	pointer(c, &n.Invokes, func(c *codec, call *ipcg.Invocation) {
		c.texts(&call.Scope, (*string)(&call.Mode))
		c.optional(&call.While)
		c.optional(&call.Count)
		c.int(&call.Max)
		c.flags(&call.TestsLast)
	})
	pointer(c, &n.Fan, func(c *codec, f *ipcg.Fan) { c.flags(&f.Parallel, &f.StopOnError) })
	pointer(c, &n.Gather, func(c *codec, g *ipcg.Gather) { c.texts((*string)(&g.Payload), (*string)(&g.State)) })
	list(c, &n.Picks, (*codec).set)
	c.floats(&n.Window.From, &n.Window.To)
	c.origin(&n.Origin)
}

func (c *codec) concepts(x *ipcg.Concepts) {
	c.texts((*string)(&x.Signed), (*string)(&x.Encrypted), (*string)(&x.Encoded))
}

func (c *codec) payload(b *ipcg.Body) {
	c.shape(&b.Input)
	c.shape(&b.Output)
	list(c, &b.Carries, func(c *codec, carry *ipcg.Carry) { c.texts(&carry.From, &carry.To) })
	c.set(&b.Keeps)
	list(c, &b.Derivations, func(c *codec, d *ipcg.Derivation) {
		c.text(&d.To)
		c.set(&d.From)
	})
}

func (c *codec) edge(e *ipcg.Edge) {
	c.texts(&e.ID, &e.Name, &e.From, &e.To)
	c.flags(&e.Default, &e.Implicit)
	c.optional(&e.Condition)
	c.origin(&e.Origin)
}

func (c *codec) endpoint(e *ipcg.Endpoint) {
	c.texts(&e.ID, &e.Name, (*string)(&e.Direction), &e.Adapter, &e.Address, (*string)(&e.Realm), &e.Channel, &e.Queue, &e.Label, &e.Alias)
	c.texts(&e.Security.Cleartext, (*string)(&e.Security.Authentication), &e.Security.Role)
	c.flags(&e.ReadOnly, &e.Overlaps, &e.Literal, &e.Security.Forgeable)
	c.set(&e.Admits)
	c.set(&e.Reply)
	c.set(&e.ReplyOnFailure)
	c.origin(&e.Origin)
}

func (c *codec) optional(e **ipcg.Expression) { pointer(c, e, (*codec).expression) }

func (c *codec) expression(e *ipcg.Expression) {
	c.texts(&e.Language, &e.Text, &e.Raw, &e.Role, &e.Program, &e.Basic, &e.Malformed)
	c.words(&e.Parameters)
	c.settings(&e.Namespaces)
	pointer(c, &e.Tree, (*codec).term)
	c.effects(&e.Effects)
}

func (c *codec) term(t *ipcg.Term) {
	c.texts((*string)(&t.Op), &t.Text)
	pointers(c, &t.Args, (*codec).term)
}

func (c *codec) effects(e *ipcg.Effects) {
	c.set(&e.Reads)
	c.set(&e.Writes)
	c.set(&e.Overwrites)
	c.flags(&e.MayFail, &e.Varies)
	c.text(&e.Opaque)
	list(c, &e.Side, func(c *codec, s *ipcg.SideEffect) { c.text((*string)(s)) })
	list(c, &e.Sites, func(c *codec, s *ipcg.Site) {
		c.element(&s.Element)
		c.flags(&s.Write, &s.Optional)
		c.position(&s.Position)
	})
}

func (c *codec) set(s *ipcg.Set) { list(c, s, (*codec).element) }

func (c *codec) element(e *ipcg.Element) {
	c.texts((*string)(&e.Kind), &e.Name, &e.Path)
	c.flags(&e.Wild, &e.Shallow, &e.Maybe)
}

func (c *codec) origin(o *ipcg.Origin) {
	c.position(&o.Position)
	c.text(&o.Kind)
	c.settings(&o.Config)
	c.floats(&o.Box.X, &o.Box.Y, &o.Box.Width, &o.Box.Height)
	list(c, &o.Route, func(c *codec, p *ipcg.Point) { c.floats(&p.X, &p.Y) })
}

func (c *codec) position(p *ipcg.Position) {
	c.text(&p.File)
	c.int(&p.Line)
}

func (c *codec) settings(s *[]ipcg.Setting) {
	list(c, s, func(c *codec, s *ipcg.Setting) { c.texts(&s.Key, &s.Value) })
}

func (c *codec) words(w *[]string) { list(c, w, (*codec).text) }
