package translate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

var receivers = map[string]func(channel) steps{
	"http":          channel.httpReceiver,
	"https":         channel.httpReceiver,
	"soap":          channel.soapReceiver,
	"processdirect": channel.processDirect,
	"jms":           channel.queueReceiver,
	"amqp":          channel.queueReceiver,
	"kafka":         func(c channel) steps { return c.destination("kafka:", c.address("topic"), c.kafka()) },
	"sftp":          channel.fileReceiver,
	"ftp":           channel.fileReceiver,
	"mail":          channel.mailReceiver,
	"jdbc":          channel.jdbcReceiver,
}

func (t *translator) receiver(n *ipcg.Node) steps {
	endpoints := t.index.Endpoints(n)
	if len(endpoints) != 1 {
		return t.refuse("the step has %d receivers", len(endpoints))
	}
	build := receivers[strings.ToLower(endpoints[0].Adapter)]
	if build == nil {
		return t.refuse("the receiver adapter %s has no counterpart", cmp.Or(endpoints[0].Adapter, "without a type"))
	}
	return build(channel{t, endpoints[0]})
}

// aside runs a call on a copy of the message, which a strategy then merges into it.
func (t *translator) aside(n *ipcg.Node, call steps, strategy string) steps {
	if t.why != "" {
		return nil
	}
	id := t.routeID("call\x00"+n.ID, "call "+cmp.Or(n.Name, n.ID))
	if !t.processes[id] {
		t.processes[id] = true
		t.subroute(id, call)
	}
	return steps{onCopy(text("constant", "direct:"+id), strategy)}
}

// send leaves the message as it is, whatever the receiver answers.
func (t *translator) send(n *ipcg.Node) steps { return t.aside(n, t.receiver(n), "NoReply") }

func (t *translator) enricher(n *ipcg.Node) steps {
	if merge := nodes.Argument(n, "merge"); merge != "combine-numbered" {
		return t.refuse("an enricher that polls or merges by key has no counterpart")
	}
	return t.aside(n, t.receiver(n), "Lookup")
}

func (c channel) processDirect() steps {
	c.differs("the flow at this address must run in the same application")
	call := c.destination("direct:", c.address("address"), "?block=false")
	last := len(call) - 1
	if call[last].Name == "to" {
		return steps{onCopy(text("constant", call[last].Attr("uri")), "Reply")}
	}
	return append(call[:last], onCopy(text("simple", call[last].Attr("uri")), "Reply"))
}

// authentication returns the settings for logging in over HTTP.
func (c channel) authentication(key string) []string {
	switch c.now(key) {
	case "", "none":
		return nil
	case "basic":
		return []string{"basic", c.credential(c.raw("credentialName"), "user", "password")}
	case "oauth2 client credentials", "oauth2clientcredentials":
		return []string{"oauth", c.credential(c.raw("credentialName"), "token-url", "user", "password")}
	}
	c.refuse("the %s adapter has no counterpart with this authentication: %s", c.Adapter, c.now(key))
	return nil
}

// exchange sends a request. The host in the URI only labels the receiver: the address is a header.
func (c channel) exchange(settings []string, timeout string, options ...string) steps {
	c.direct()
	if handling := c.resolve(configured(c.in.Flow.Origin, "httpSessionHandling")); handling != "" && handling != "None" {
		c.differs("cookies are kept for each receiver step, and shared by all messages")
	} else {
		c.define("camel.component.http.cookie-management-disabled", "true")
	}
	options = append(options, "copyHeaders", "false", "responseTimeout", c.part(timeout))
	uri := "http://" + c.name("receiver", c.ID, cmp.Or(c.Name, c.Adapter)) + ".invalid" + query(options...)
	restore := c.bean("Http", "finish", "accept", verbatim+c.expand(cmp.Or(c.raw("allowedResponseHeaders"), "*"), anyValue))
	return append(c.bean("Http", "prepare", settings...), el("doTry").Add(el("to", "uri", uri), el("doFinally").Add(restore...)))
}

func (c channel) httpReceiver() steps {
	method, allowed := cmp.Or(c.raw("httpMethod"), nodes.Argument(c.node, "method"), "POST"), "*"
	if c.now("httpMethod") == "dynamic" {
		method = c.raw("methodSourceExpression")
	}
	if c.has("allowedRequestHeaders") {
		allowed = c.raw("allowedRequestHeaders")
	}
	if c.on("retryOnException") || c.on("retryOnConnectionFailure") || c.now("httpErrorResponseCodes") != "" {
		c.differs("a failed request is not tried again")
	}
	var options []string
	if c.now("throwExceptionOnFailure") == "false" {
		options = []string{"throwExceptionOnFailure", "false"}
	}
	if c.on("httpShouldSendBody") {
		options = append(options, "getWithBody", "true", "deleteWithBody", "true")
	}
	address := c.address("httpAddressWithoutQuery")
	if address == "" {
		return c.refuse("the %s adapter has no address", c.Adapter)
	}
	settings := []string{"address", address, "query", entities(c.raw("httpAddressQuery"), c.raw("httpAddressQuery")), "method", method, "allow", allowed}
	return c.exchange(append(settings, c.authentication("authenticationMethod")...), c.raw("httpRequestTimeout"), options...)
}

func (c channel) soapReceiver() steps {
	c.only("MessageProtocol", "soap 1.x", "plain soap")
	c.only("WSSecurity_outbound", "none")
	if c.raw("soapWsdlURL") != "" {
		c.differs("the request is SOAP 1.1, and takes its action from the header SOAPAction rather than from the WSDL")
	}
	settings := append([]string{"address", c.address("address"), "method", "POST", "allow", "*"}, c.authentication("authentication")...)
	return slices.Concat(c.bean("Soap", "request"), c.exchange(settings, c.raw("requestTimeout")), c.bean("Soap", "response"))
}

func (c channel) queueReceiver() steps {
	if c.on("TransferExchangeProperties") {
		c.differs("properties do not travel with the message")
	}
	call := c.destination(c.broker(), c.address("QueueName_outbound", "destinationName"), query("disableReplyTo", "true"))
	call[len(call)-1].Set("pattern", "InOnly")
	return call
}

func (c channel) fileReceiver() steps {
	c.only("fileAppendTimeStamp", "0", "false")
	c.only("fileExist", "override", "append", "fail", "ignore")
	folder := c.raw("path")
	name := cmp.Or(c.raw("fileName"), "${header.CamelFileName}")
	if opener.MatchString(c.resolve(folder)) { // a computed folder is a part of the file's name
		endpoint := *c.Endpoint
		endpoint.Origin.Config = slices.DeleteFunc(slices.Clone(c.Origin.Config), func(s ipcg.Setting) bool { return s.Key == "path" })
		c.Endpoint, name = &endpoint, folder+"/"+name
	}
	uri, options := c.remote()
	if c.on("useTempFile") {
		options = append(options, "tempPrefix", ".")
		c.differs("the temporary file is named with a leading dot")
	}
	options = append(options, "fileExist", c.part(c.raw("fileExist")), "autoCreate", boolean(c.now("autoCreate") != "0"), "flatten", boolean(c.on("flatten")))
	return steps{el("setHeader", "name", "CamelOverruleFileName").Add(c.template(name)), el("to", "uri", uri+query(options...))}
}

func (c channel) mailReceiver() steps {
	c.only("encrypt.type", "none")
	c.only("auth", "none", "loginplain", "loginencrypted")
	if strings.Contains(c.raw("attachments")+c.raw("signature.smime.table"), "<row") {
		return c.refuse("a mail with attachments or a signature has no counterpart")
	}
	scheme, options := "smtp://", []string{}
	switch security := c.now("ssl"); {
	case security == "smtps":
		scheme = "smtps://"
	case strings.HasPrefix(security, "starttls"):
		options = append(options, "mail.smtp.starttls.enable", "true", "mail.smtp.starttls.required", boolean(security != "starttls_optional"))
	default:
		c.only("ssl", "off")
	}
	if auth := c.now("auth"); auth != "" && auth != "none" {
		user, password := c.login("user")
		options = append(options, "username", user, "password", password)
	}
	c.direct()
	var call steps
	for _, field := range []string{"From", "To", "Cc", "Bcc", "Subject"} {
		if raw := c.raw(field); raw != "" {
			call = append(call, el("setHeader", "name", field).Add(c.template(raw)))
		}
	}
	if body := configured(c.Origin, "body"); body != "" {
		call = append(call, el("setBody").Add(c.template(body).Set("resultType", "java.lang.String")))
	}
	kind := cmp.Or(c.raw("content_type"), "text/plain") + "; charset=" + cmp.Or(c.raw("content_encoding"), "UTF-8")
	call = append(call, el("setHeader", "name", "Content-Type").Add(c.template(kind)),
		el("removeHeaders", "pattern", "*", "excludePattern", "From|To|Cc|Bcc|Subject|Reply-To|Content-Type"),
		el("to", "uri", scheme+c.required("server")+query(options...)))
	if c.node.Pattern == ipcg.PatternSend {
		return call
	}
	return c.aside(c.node, call, "NoReply")
}

func (c channel) jdbcReceiver() steps {
	if c.on("batchMode") {
		return c.refuse("the JDBC adapter has no counterpart in batch mode")
	}
	c.differs("only a body in plain SQL runs, and one in XML fails; add the database's driver to pom.xml")
	return c.bean("Sql", "run", "database", c.credential(c.address("alias"), "url", "user", "password"))
}
