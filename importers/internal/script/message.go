package script

import (
	"strings"

	"github.com/reco/reco/ipcg"
)

type operation uint8

const (
	getOne operation = iota + 1
	setOne
	removeOne
	getAll
	setAll
	changeAny
	readAll
	reach // another object of the engine
	learn // something about the run
)

// accessor is a method of SAP's message, or of Camel's message, exchange or context.
type accessor struct {
	does operation
	of   ipcg.Kind
	// name is that of the element, where no argument gives it.
	name string
	to   kind
}

// soapHeaders is the header in which CXF keeps those of a SOAP envelope.
const soapHeaders = "org.apache.cxf.headers.Header.list"

var accessors = table(map[accessor]string{
	{does: getOne, of: ipcg.Payload}:                      "getBody getMandatoryBody",
	{does: setOne, of: ipcg.Payload}:                      "setBody",
	{does: readAll, of: ipcg.Payload}:                     "getBodySize",
	{does: getOne, of: ipcg.Header}:                       "getHeader",
	{does: setOne, of: ipcg.Header}:                       "setHeader",
	{does: removeOne, of: ipcg.Header}:                    "removeHeader",
	{does: getAll, of: ipcg.Header}:                       "getHeaders",
	{does: setAll, of: ipcg.Header}:                       "setHeaders",
	{does: changeAny, of: ipcg.Header}:                    "removeHeaders",
	{does: readAll, of: ipcg.Header}:                      "hasHeaders",
	{does: getOne, of: ipcg.Header, name: soapHeaders}:    "getSoapHeaders",
	{does: setOne, of: ipcg.Header, name: soapHeaders}:    "setSoapHeaders",
	{does: removeOne, of: ipcg.Header, name: soapHeaders}: "clearSoapHeaders",
	{does: getOne, of: ipcg.Property}:                     "getProperty",
	{does: setOne, of: ipcg.Property}:                     "setProperty",
	{does: removeOne, of: ipcg.Property}:                  "removeProperty",
	{does: getAll, of: ipcg.Property}:                     "getProperties getAllProperties",
	{does: setAll, of: ipcg.Property}:                     "setProperties",
	{does: changeAny, of: ipcg.Property}:                  "removeProperties",
	{does: getOne, of: ipcg.Variable}:                     "getVariable",
	{does: setOne, of: ipcg.Variable}:                     "setVariable",
	{does: removeOne, of: ipcg.Variable}:                  "removeVariable",
	{does: getAll, of: ipcg.Variable}:                     "getVariables",
	{does: getOne, of: ipcg.Attachment}:                   "getAttachment getAttachmentObject",
	{does: setOne, of: ipcg.Attachment}:                   "addAttachment addAttachmentObject",
	{does: removeOne, of: ipcg.Attachment}:                "removeAttachment",
	{does: getAll, of: ipcg.Attachment}:                   "getAttachments getAttachmentObjects getAttachmentWrapperObjects",
	{does: setAll, of: ipcg.Attachment}:                   "setAttachments setAttachmentObjects setAttachmentWrapperObjects",
	{does: changeAny, of: ipcg.Attachment}:                "addAttachmentHeader setAttachmentHeader removeAttachmentHeader",
	{does: readAll, of: ipcg.Attachment}:                  "getAttachmentsSize getAttachmentHeader getAttachmentNames hasAttachments",
	{does: reach, to: message}:                            "getIn getMessage",
	{does: reach, to: exchange}:                           "getExchange",
	{does: reach, to: engine}:                             "getContext",
	{does: learn}:                                         "getExchangeId getMessageId getFromRouteId getName getVersion getUptime",
})

// document is read by whatever takes the payload, even if it looks at nothing in it.
var document = ipcg.Element{Kind: ipcg.Payload, Shallow: true}

func (m *machine) callMessage(a atom, c call) value {
	method := accessors[c.name]
	if method.does == 0 || a.kind == engine && method.does != learn {
		m.refuse("the effects of the %s's method %.40s are not known", subjects[a.kind], c.name)
	}
	if method.of == ipcg.Payload && method.does != readAll {
		return m.accessBody(a, method.does, c)
	}
	if method.name != "" {
		c.args, a = append([]value{literal(method.name)}, c.args...), a.with(indirect)
	}
	switch method.does {
	case getOne:
		out := m.get(a, method.of, m.spellings(c.arg(0)))
		if fallback := c.arg(1); len(c.args) > 2 || len(c.args) == 2 && !fallback.only(foreign) && !fallback.only(plain) {
			m.markAll(out, tested)
			return m.join(out, fallback)
		}
		return m.convert(className(c.arg(1)), out)
	case setOne:
		m.set(byKey(a, c.arg(0)), method.of, m.spellings(c.arg(0)), c.arg(1))
	case removeOne:
		return m.remove(a, method.of, c)
	case getAll:
		return m.valueFrom(atom{kind: view, of: method.of, flags: a.flags})
	case setAll:
		m.replaceAll(a, method.of, c.arg(0))
	case changeAny:
		m.readEach(c.args, stored)
		m.writes.add(ipcg.All(method.of).Perhaps())
	case readAll:
		m.readEach(c.args, compared)
		m.reads.add(ipcg.All(method.of).Perhaps())
	case reach:
		// SAP's message keeps maps of its own, so what is done to the exchange may be undone.
		if m.given["exchange"] == nil {
			a = a.with(indirect)
		}
		return m.valueFrom(atom{kind: method.to, flags: a.flags})
	case learn:
		m.varies = m.varies || a.kind != engine || c.name == "getUptime"
	}
	return anyData
}

func className(v value) string {
	if len(v) == 1 && v[0].kind == foreign {
		return v[0].text
	}
	return ""
}

// messageField reads a property by Groovy's short spelling. One that has no getter may be looked up by name.
func (m *machine) messageField(a atom, getter call, name string) value {
	if name == "class" {
		return anyData
	}
	if accessors[getter.name].does != 0 || a.kind != message || strings.ContainsAny(name, gap+"@") {
		return m.callMessage(a, getter)
	}
	m.reads.add(element(ipcg.Property, name).Perhaps())
	return m.valueFrom(atom{kind: held, of: ipcg.Property, text: name})
}

func (m *machine) setMessageField(a atom, setter call, name string) value {
	if accessors[setter.name].does != 0 || a.kind != message || strings.Contains(name, "@") {
		return m.callMessage(a, setter)
	}
	m.read(setter.arg(0), stored)
	m.writes.add(element(ipcg.Property, name).Perhaps())
	return nothing
}

// converted are the types to which the payload is converted so that changing the result leaves it alone.
var converted = set("String Reader InputStream BufferedReader")

func (m *machine) accessBody(a atom, does operation, c call) value {
	payload := ipcg.All(ipcg.Payload)
	if does == getOne {
		out := anyData
		if !m.isSet(payload) || m.passesBody || a.has(indirect) {
			m.reads.add(document)
			out = value{{kind: body}}
		}
		if !converted[simpleName(className(c.arg(0)))] {
			out = m.join(out, m.valueFrom(atom{kind: held, of: ipcg.Payload}))
		}
		return out
	}
	if c.arg(0).has(body) && !m.passesBody {
		m.passesBody = true
		m.grown++
	}
	m.read(c.arg(0).keep(func(x atom) bool { return x.kind != body }), stored)
	m.writes.add(payload)
	m.site(payload, true)
	if !a.has(indirect) {
		m.establish(payload)
	}
	return nothing
}
