package translate

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// inlet is how messages come in.
type inlet struct {
	uri string
	// unwrap runs before the flow, and wrap on its reply.
	unwrap, wrap steps
	// admits lists the headers that the adapter brings, whatever the flow allows.
	admits string
}

var senders = map[string]func(channel) inlet{
	"https":         channel.httpsSender,
	"http":          channel.httpsSender,
	"soap":          channel.soapSender,
	"idoc":          channel.soapSender,
	"timer":         channel.timer,
	"processdirect": func(c channel) inlet { return inlet{uri: "direct:" + c.required("address")} },
	"jms":           channel.queueSender,
	"amqp":          channel.queueSender,
	"kafka":         channel.kafkaSender,
	"mqtt":          channel.mqttSender,
	"sftp":          channel.fileSender,
	"ftp":           channel.fileSender,
	"pollingsftp":   channel.fileSender,
}

// entry adds a route for each sender of a start, and the route that they share.
func (t *translator) entry(start *ipcg.Node, scope *ipcg.Scope) {
	id := t.routeID(start.ID, cmp.Or(scope.Name, "main"))
	endpoints := t.index.Endpoints(start)
	for _, e := range endpoints {
		var in inlet
		built, ok := t.attempt(start, func() steps {
			open := senders[strings.ToLower(e.Adapter)]
			if open == nil {
				return t.refuse("the sender adapter %s has no counterpart", cmp.Or(e.Adapter, "without a type"))
			}
			in = open(channel{t, e})
			return t.admit(in, id)
		})
		name := t.routeID("sender\x00"+e.ID, cmp.Or(e.Adapter, "unknown")+" sender")
		if !ok { // it fails once, when the application starts
			in.uri = "timer:" + name + "?repeatCount=1"
		}
		t.Context.Add(el("route", "id", name).Add(el("from", "uri", in.uri)).Add(built...))
	}
	at := len(t.Context.Children)
	t.subroute(id, t.body(start, scope))
	routes := t.Context.Children // the main route goes before those of its merges
	t.Context.Children = slices.Insert(routes[:len(routes)-1:len(routes)-1], at, routes[len(routes)-1])
}

func (t *translator) admit(in inlet, id string) steps {
	allowed := configured(t.in.Flow.Origin, "allowedHeaderList")
	if len(t.in.Flow.Origin.Config) == 0 && t.in.Flow.Kind != "iflow" {
		allowed = "*"
	}
	begin := t.bean("Flow", "begin", "allow", verbatim+t.expand(strings.TrimSpace(allowed), anyValue), "adapter", in.admits)
	if in.wrap == nil {
		return slices.Concat(in.unwrap, begin, steps{direct(id)})
	}
	// The flow runs on a copy, so that the reply is wrapped even if the flow stops.
	return slices.Concat(in.unwrap, begin, steps{onCopy(text("constant", "direct:"+id), "Reply")}, in.wrap)
}

func onCopy(uri *element, strategy string) *element {
	return el("enrich", "aggregationStrategy", "#class:"+Package+"."+strategy).Add(uri)
}

func (c channel) serve(root string, keys ...string) string {
	c.define("camel.server.enabled", "true")
	c.define("camel.server.host", "127.0.0.1")
	c.define("camel.server.port", "8080")
	c.differs("the sender checks no credentials and no CSRF token, and so listens only on 127.0.0.1")
	path := c.required(keys...)
	if !strings.HasPrefix(c.resolve(c.address(keys...)), "/") {
		path = "/" + path
	}
	return "platform-http:" + root + path
}

func (c channel) httpsSender() inlet {
	uri := c.serve("/http", "urlPath")
	return inlet{uri: uri, admits: "Content-*", unwrap: c.bean("Http", "receive", "path", strings.TrimSuffix("/http/"+strings.TrimPrefix(c.address("urlPath"), "/"), "*"))}
}

func (c channel) soapSender() inlet {
	c.only("WSSecurity", "none")
	oneWay := c.now("messageExchangePattern") == "oneway" || c.now("MessageProtocol") == "sap rm"
	if strings.EqualFold(c.Adapter, "IDOC") {
		oneWay = true
		c.differs("the reply is empty, and has no IDoc response")
	}
	if c.now("serviceDefinition") == "wsdl" {
		c.differs("the WSDL is not served, and every operation gets a reply")
	}
	return inlet{
		uri: c.serve("/cxf", "address"), admits: "SOAPAction",
		unwrap: c.bean("Soap", "receive"), wrap: c.bean("Soap", "reply", "one-way", boolean(oneWay)),
	}
}

var cron = regexp.MustCompile(`^[\w*?/,#-]+( [\w*?/,#-]+){5,6}$`)

func (c channel) timer() inlet {
	name := c.routeID("timer\x00"+c.ID, "timer")
	var schedules []string
	for _, a := range c.node.Arguments {
		if a.Key == "cron" {
			schedules = append(schedules, a.Value)
		}
	}
	if len(schedules) == 0 && nodes.Argument(c.node, "once") == "true" {
		return inlet{uri: "timer:" + name + "?repeatCount=1"}
	}
	if len(schedules) != 1 || !cron.MatchString(schedules[0]) {
		c.refuse("a schedule that is not one cron expression has no counterpart")
		return inlet{}
	}
	schedule := c.resolve(configured(c.node.Origin, "scheduleKey"))
	if strings.Contains(schedule, "trigger.startAt") || strings.Contains(schedule, "trigger.endAt") {
		c.differs("the schedule has no start and no end date")
	}
	zone := ""
	if match := timeZone.FindStringSubmatch(schedule); match != nil {
		zone = "RAW(" + match[1] + ")"
	}
	key := c.define(name+".cron", strings.ReplaceAll(schedules[0], " ", "+"))
	return inlet{uri: "quartz:" + name + query("cron", "{{"+key+"}}", "stateful", "true", "trigger.timeZone", zone)}
}

var timeZone = regexp.MustCompile(`trigger\.timeZone=([\w/+-]+)`)

func (c channel) queueSender() inlet {
	c.differs("the broker decides when a failed message comes again")
	uri := c.broker() + c.required("QueueName_inbound", "destinationName") + query("transacted", "true", "disableReplyTo", "true")
	if strings.EqualFold(c.Adapter, "JMS") {
		return inlet{uri: uri, admits: "*"}
	}
	return inlet{uri: uri, admits: "JMS*"}
}

func (c channel) kafkaSender() inlet {
	options := c.kafka("groupId", c.translator.Name, "breakOnFirstError", "true")
	return inlet{uri: "kafka:" + c.required("topic") + options, admits: "kafka.*"}
}

func (c channel) mqttSender() inlet {
	scheme, user, password := "tcp://", "", ""
	if c.on("connectWithTLS") {
		scheme = "ssl://"
	}
	if c.raw("credentialName") != "" {
		user, password = c.login("credentialName")
	}
	broker := scheme + c.required("host") + ":" + c.required("port")
	return inlet{uri: "paho:" + c.required("topic") + query("brokerUrl", broker, "qos", c.part(c.raw("qos")), "userName", user, "password", password)}
}

func (c channel) fileSender() inlet {
	uri, options := c.remote()
	c.only("readLock", "none")
	c.only("file_sorting_criteria", "sort_by_none")
	switch c.now("noop") {
	case "delete":
		options = append(options, "delete", "true")
	case "move":
		options = append(options, "move", c.required("file.move"))
	default:
		c.only("noop", "delete", "move")
		c.refuse("the %s adapter does not say what becomes of a file", c.Adapter)
	}
	c.differs("the folder is polled at the interval of the property poll.delay, and not on the adapter's schedule")
	delay := "{{" + c.define("poll.delay", "60000") + "}}"
	return inlet{uri: uri + query(append(options, "antInclude", c.part(c.raw("fileName")), "recursive", boolean(c.on("recursive")),
		"maxMessagesPerPoll", c.part(c.raw("maxMessagesPerPoll")), "delay", delay)...)}
}
