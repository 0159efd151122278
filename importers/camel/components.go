package camel

import (
	"strings"

	"github.com/reco/reco/ipcg"
)

// transport tells what passes between a route and the other side of an endpoint.
type transport int

const (
	// unlisted components may look at all of the exchange, and change it.
	unlisted transport = iota
	// shared ones hand on the exchange itself, and queued ones a copy of all of it.
	shared
	queued
	// messaging ones carry the message, and wait for a reply if the exchange pattern asks for one.
	messaging
	// requestReply ones carry the message, and replace it with the reply.
	requestReply
	// oneWay ones carry the message, and leave its body alone.
	oneWay
	// lookup ones take the message, and may replace its body.
	lookup
	// clock ones start a route without a message.
	clock
)

// component describes the endpoints of one scheme.
type component struct {
	transport transport
	realm     ipcg.Realm // the cloud, if empty
	// sets are the headers besides Camel's own that it puts on a message; "*" stands for any.
	sets string
	// evaluates is set where options can hold Simple, so that an unresolved placeholder may read anything.
	evaluates bool
	// files is set where a consumer brings a file, and no header but Camel's own.
	files bool
	// arguments lists "name=option".
	arguments string
}

var components = func() map[string]component {
	all := map[string]component{}
	add := func(schemes string, c component) {
		for scheme := range strings.FieldsSeq(schemes) {
			all[scheme] = c
		}
	}
	add("direct direct-vm kamelet", component{transport: shared, realm: ipcg.RealmInternal})
	add("seda vm disruptor disruptor-vm stub", component{transport: queued, realm: ipcg.RealmInternal})
	add("jms activemq activemq6 amq amqp sjms sjms2", component{transport: messaging, realm: ipcg.RealmInternal, sets: "JMS*", arguments: "selector"})
	add("rabbitmq spring-rabbitmq nats", component{transport: messaging, sets: "rabbitmq.*"})
	add("http https http4 https4 netty-http netty4-http undertow jetty servlet platform-http vertx-http ahc restlet spark-rest knative",
		component{transport: requestReply, arguments: "method=httpMethod method=httpMethodRestrict"})
	add("coap coaps coap+tcp", component{transport: requestReply, realm: ipcg.RealmDevice})
	add("file", component{transport: oneWay, realm: ipcg.RealmOnPremise, evaluates: true, files: true, arguments: "file=fileName archive=move"})
	add("ftp ftps sftp smb", component{transport: oneWay, evaluates: true, files: true, arguments: "file=fileName archive=move"})
	add("mock stream", component{transport: oneWay, realm: ipcg.RealmInternal})
	add("log", component{transport: oneWay, realm: ipcg.RealmInternal, evaluates: true, arguments: "level"})
	add("kafka", component{transport: oneWay, sets: "kafka.* org.apache.kafka.*"})
	add("smtp smtps websocket vertx-websocket", component{transport: oneWay, sets: "websocket.*"})
	add("mqtt paho paho-mqtt5", component{transport: oneWay, realm: ipcg.RealmDevice})
	add("sql", component{transport: lookup, realm: ipcg.RealmOnPremise, evaluates: true})
	add("jdbc spring-jdbc", component{transport: lookup, realm: ipcg.RealmOnPremise})
	add("aws-sqs aws2-sqs aws-sns aws2-sns aws-s3 aws2-s3 aws2-kinesis", component{transport: lookup, evaluates: true})
	add("timer", component{transport: clock, realm: ipcg.RealmInternal, sets: "firedTime", arguments: "period-ms=period repeat=repeatCount"})
	add("scheduler", component{transport: clock, realm: ipcg.RealmInternal, sets: "firedTime", arguments: "period-ms=delay repeat=repeatCount"})
	add("quartz quartz2 cron", component{transport: clock, realm: ipcg.RealmInternal, sets: "*", arguments: "cron cron=schedule"})
	return all
}()

// realms place the other components, and Kamelets, by a part of their name.
var realms = []struct {
	parts string
	realm ipcg.Realm
}{
	{"mqtt coap milo opcua plc4x iec60870 iot", ipcg.RealmDevice},
	{"sap- idoc jpa mybatis jooq ldap jt400 mllp", ipcg.RealmOnPremise},
	{"as2 as4 edifact oftp", ipcg.RealmPartner},
	{"timer- cron- log- -action controlbus dataset micrometer metrics switchyard caffeine", ipcg.RealmInternal},
}

func (u uri) realm() ipcg.Realm {
	c, name := components[u.scheme], u.scheme
	switch {
	case u.scheme == "kamelet" && !u.isOwnKamelet():
		name = u.path
	case u.scheme == "sap":
		return ipcg.RealmOnPremise
	case u.scheme == "edi":
		return ipcg.RealmPartner
	case c.realm != "":
		return c.realm
	}
	for _, r := range realms {
		for part := range strings.FieldsSeq(r.parts) {
			if strings.Contains(name, part) {
				return r.realm
			}
		}
	}
	return ipcg.RealmCloud
}

// isOwnKamelet reports whether the endpoint joins a Kamelet to the route that uses it.
func (u uri) isOwnKamelet() bool {
	return u.scheme == "kamelet" && (u.path == "source" || u.path == "sink")
}

// channel returns the key under which the routes of a project find each other, and the name of a broker's
// queue. A topic has neither, since it may have subscribers anywhere.
func (b *builder) channel(u uri) (channel, queue string) {
	c, name := components[u.scheme], u.path
	if u.scheme == "kamelet" {
		if name, _, _ = strings.Cut(name, "/"); u.isOwnKamelet() {
			name = ""
		}
		if u.path == "source" {
			name = b.route.Template.Attr("id")
		}
	}
	switch {
	case name == "" || hasSimple(name) || strings.Contains(name, "{{"):
	case c.transport == shared || c.transport == queued:
		return u.scheme + ":" + name + " in " + b.artifact.Locate(""), ""
	case c.transport == messaging && c.realm == ipcg.RealmInternal && !strings.Contains(name, "topic:"):
		queue = strings.TrimPrefix(name, "queue:")
		return u.scheme + ":" + queue + " in " + b.artifact.Locate(""), queue
	}
	return "", ""
}

// attach gives the step an endpoint.
func (s *step) attach(u uri, direction ipcg.Direction) *ipcg.Endpoint {
	e := &ipcg.Endpoint{
		ID: s.ids.Take(s.node.ID + "." + string(direction)), Name: u.address(), Direction: direction, Adapter: u.scheme,
		Address: u.address(), Realm: u.realm(),
		Origin: ipcg.Origin{Position: s.node.Origin.Position, Kind: u.scheme, Config: parseURI(value{text: u.raw}).options},
	}
	e.Channel, e.Queue = s.channel(u)
	e.Literal, e.Security = isLiteral(u), u.security(direction)
	if e.Security.Cleartext != "" && s.readdressed {
		e.Security.Cleartext = "" // the address only stands in for the header's
	}
	if u.scheme == "" {
		e.Adapter, e.Realm = "dynamic", ""
	}
	s.node.Endpoints, s.flow.Endpoints = append(s.node.Endpoints, e.ID), append(s.flow.Endpoints, e)
	return e
}

// setsAddress reports whether a row gives a value to the header that replaces the address of an HTTP call.
func setsAddress(row ipcg.Assignment) bool {
	return row.Value != nil && row.Target == ipcg.Named(ipcg.Header, "CamelHttpUri")
}

// describe spells an endpoint out as the step's operation.
func (s *step) describe(u uri) {
	s.node.Operation = u.scheme
	s.argument("address", u.address())
	for pair := range strings.FieldsSeq(components[u.scheme].arguments) {
		name, option, renamed := strings.Cut(pair, "=")
		if !renamed {
			option = name
		}
		s.argument(name, u.option(option))
	}
}
