package camel

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/reco/reco/importers/internal/xpath"
	"github.com/reco/reco/internal/cameltree"
	"github.com/reco/reco/ipcg"
)

func (s *step) log() {
	language := cmp.Or(s.src.Attr("logLanguage"), s.properties()["camel.main.logLanguage"].value, "simple")
	s.evaluates(s.expression(cameltree.NewText(language, s.src.Attr("message")), xpath.Value, "message"))
}

func (s *step) delay() {
	e := s.value(s.src, "delay")
	s.evaluates(e)
	s.node.Window.From = seconds(e.Text)
	s.node.Window.To = s.node.Window.From
}

// seconds reads milliseconds or a duration such as "1m30s". It is 0 for anything else.
func seconds(text string) float64 {
	if _, err := strconv.Atoi(text); err == nil {
		text += "ms"
	}
	d, _ := time.ParseDuration(text)
	return max(d.Seconds(), 0)
}

func (s *step) throttle() {
	s.remembers()
	if s.src.Expression() != nil {
		s.evaluates(s.value(s.src, "limit"))
	}
	if group := s.src.Child("correlationExpression"); group != nil {
		s.evaluates(s.value(group, "correlation"))
	}
}

func (s *step) validate() { s.evaluates(s.condition(s.src, "condition")) }

func (s *step) sort() {
	s.evaluates(s.value(s.src, "items"))
	s.node.Gives = unknownBody
}

// claimCheck keeps its copies in a property of the exchange. A missing entry restores nothing, so no
// operation overwrites anything for sure.
func (s *step) claimCheck() {
	repository := ipcg.Named(ipcg.Property, "CamelClaimCheckRepository")
	operation := s.get("operation")
	s.node.Operation = strings.ToLower(strings.Replace(operation.text, "AndR", "-and-r", 1))
	s.does(ipcg.Effects{Reads: ipcg.Set{repository}, Writes: ipcg.Set{repository}, MayFail: true})
	if key := s.get("key"); key.computed() {
		s.evaluates(template(key, "id"))
	}
	saves := s.node.Operation == "set" || s.node.Operation == "push"
	if saves || !operation.fixed() {
		s.reads(anyMessagePart...)
	}
	if !saves || !operation.fixed() {
		s.writes(anyMessagePart...)
		s.node.Gives = unknownBody
	}
	if ref := s.src.Attr("aggregationStrategy"); ref != "" {
		s.opaque("the messages are merged by " + describeBean(ref))
	}
}

// sameContent are the types to which a body converts without a change to its elements.
var sameContent = []string{"String", "java.lang.String", "byte[]", "[B", "java.io.InputStream", "org.w3c.dom.Document"}

func (s *step) convertBody() {
	if to := s.get("type"); to.fixed() && slices.Contains(sameContent, to.text) {
		s.node.Body.Carries = []ipcg.Carry{{}}
		return
	}
	s.reads(payload)
	s.node.Gives = unknownBody
}

func (s *step) convertElement() {
	kind, name := targets[s.src.Name], s.get("name")
	s.evaluates(reference(kind, name, "value"))
	if to := s.get("toName"); to.raw != "" {
		name = to
	}
	if s.writes(name.element(kind)); hasSimple(name.text) {
		s.evaluates(template(name, "name"))
	}
}

func (s *step) dataType() {
	s.opaque(fmt.Sprintf("the transformer to %s is Java code", s.get("toType").text))
}

func (s *step) bean() {
	ref := s.src.Attr("ref")
	if class := s.src.Attr("beanType"); class != "" && ref == "" {
		ref = "#class:" + class
	}
	s.opaque("the step runs " + describeBean(ref))
}

func (s *step) script() {
	e := s.value(s.src, "script")
	s.evaluates(e)
	if s.node.Operation = e.Language; e.Effects.Writes.Overlaps(payload) {
		s.node.Gives = unknownBody
	}
}

func (s *step) unknown() {
	if s.file.DSL == cameltree.Java && s.src.Name == cameltree.Unknown {
		s.opaque("the step is built by Java code that cannot be followed")
	}
	s.opaque(fmt.Sprintf("the step %s is of no known kind", s.node.Origin.Kind))
}

func (s *step) throw() {
	s.node.Ending = ipcg.EndFail
	if text := s.get("message"); text.raw != "" {
		s.evaluates(template(text, "message"))
	}
}

// rollback fails, or else only marks the exchange and stops it. Its consumer then takes it for failed.
func (s *step) rollback() {
	s.node.Ending = ipcg.EndFail
	if s.get("markRollbackOnly").may() || s.get("markRollbackOnlyLast").may() {
		s.node.Ending = ipcg.EndStop
		s.does(fails.With(side(ipcg.SideOther)))
	}
}

// afterThrow keeps the following steps within reach where a handler may continue with them.
func (s *step) afterThrow() {
	if s.continues || s.node.Ending != ipcg.EndFail {
		s.reopen().Own.MayFail = true
	}
}
