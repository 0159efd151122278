package simulate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/reco/reco/analysis/internal/dbnet"
	"github.com/reco/reco/analysis/internal/simulate/payload"
	"github.com/reco/reco/analysis/internal/term"
	"github.com/reco/reco/analysis/internal/translate"
	"github.com/reco/reco/internal/nodes"
	"github.com/reco/reco/ipcg"
)

// The value of an entry is the number of its term.
const (
	insertEntry  = "INSERT INTO entries VALUES (?, ?, ?)"
	replaceEntry = "REPLACE INTO entries VALUES (?, ?, ?)"
	deleteEntry  = "DELETE FROM entries WHERE store = ? AND id = ?"
	selectEntry  = "SELECT store, id, CAST(value AS INTEGER) FROM entries "
)

// stores holds the changes that are not final yet.
type stores struct {
	// pending is the action of the transition that is firing, and undoings would take it back.
	pending  []dbnet.Statement
	undoings []undoing
	// duplicate is the failure of that transition if it violates a key.
	duplicate *failure
	undo      map[int][]undoing // by message
	generated int
}

// undoing takes a change back if its transaction fails or, if it lasts, if its message does.
type undoing struct {
	dbnet.Statement
	lasts bool
}

type rowKey struct{ store, id string }

// variableRow finds a variable in the store that the start of its name gives.
func variableRow(name string) rowKey {
	at := strings.LastIndexAny(name, "/:")
	return rowKey{name[:max(at, 0)], name[at+1:]}
}

type row struct {
	rowKey
	value term.Term
}

func (s *simulator) query(clause string, args ...any) (rows []row) {
	found, err := s.db.Query(selectEntry+clause, args...)
	s.err = cmp.Or(s.err, err)
	for _, r := range found {
		rows = append(rows, row{rowKey{r[0].(string), r[1].(string)}, term.Term(r[2].(int64))})
	}
	return rows
}

func (s *simulator) lookUp(key rowKey) (value term.Term, found bool) {
	for _, r := range s.query("WHERE store = ? AND id = ?", key.store, key.id) {
		return r.value, true
	}
	return term.Absent, false
}

func (s *simulator) change(key rowKey, statement dbnet.Statement) {
	back := dbnet.Statement{SQL: deleteEntry, Args: []any{key.store, key.id}}
	if old, found := s.lookUp(key); found {
		back = dbnet.Statement{SQL: replaceEntry, Args: []any{key.store, key.id, int64(old)}}
	}
	if s.pending = append(s.pending, statement); s.token.InTransaction() {
		s.undoings = append(s.undoings, undoing{Statement: back})
	}
}

func (s *simulator) put(key rowKey, value term.Term, overwrite bool) {
	s.change(key, dbnet.Statement{SQL: map[bool]string{true: replaceEntry, false: insertEntry}[overwrite], Args: []any{key.store, key.id, int64(value)}})
}

func (s *simulator) drop(key rowKey) {
	s.change(key, dbnet.Statement{SQL: deleteEntry, Args: []any{key.store, key.id}})
}

// statements hands the net the action of a step. SAP lets no handler catch a duplicate key.
func (s *simulator) statements(n *ipcg.Node, before, _ translate.Token) []dbnet.Statement {
	if len(s.pending) > 0 {
		a, args := s.newAttempt(s.Program(n), term.Absent, before.Message), s.pending[0].Args
		a.fail("com.sap.esb.datastore.DuplicateEntryException", s.Text("the store "+args[0].(string)+" has an entry with the id "+args[1].(string)))
		a.failure.final = true
		s.duplicate, s.failures[s.Application(s.Program(n), &before.State)] = a.failure, a.failure
	}
	return s.pending
}

func (s *simulator) settleStores(fired *dbnet.Fired) {
	switch {
	case !fired.RolledBack:
		s.undo[s.number()] = append(s.undo[s.number()], s.undoings...)
	case s.duplicate != nil:
		s.trace(s.Node(s.token.Place), "is rolled back, and fails with %s", s.duplicate.Failure)
	}
	s.duplicate = nil
}

func (s *simulator) endTransaction(failed bool) {
	if count := s.settleChanges(failed, func(u undoing) bool { return !u.lasts }); failed && count > 0 {
		s.trace(nil, "the transaction takes back %d changes to stores", count)
	}
}

func (s *simulator) endMessage(failed bool) {
	s.settleChanges(failed, func(undoing) bool { return true })
}

// settleChanges keeps or takes back those changes of the message that are due, and counts them.
func (s *simulator) settleChanges(failed bool, due func(undoing) bool) int {
	var statements []dbnet.Statement
	for _, u := range slices.Backward(s.undo[s.number()]) {
		if due(u) {
			statements = append(statements, u.Statement)
		}
	}
	s.undo[s.number()] = slices.DeleteFunc(s.undo[s.number()], due)
	if failed && len(statements) > 0 {
		_, err := s.db.Apply(statements)
		s.err = cmp.Or(s.err, err)
	}
	return len(statements)
}

func (s *simulator) listStores() {
	for _, r := range s.query("ORDER BY store, rowid") {
		s.result.Stores = append(s.result.Stores, Entry{Store: r.store, ID: r.id, Value: *cmp.Or(s.value(r.value), &Value{})})
	}
}

// store runs an operation of a data store.
func (a *attempt) store() {
	n, entryID := a.node, ipcg.Named(ipcg.Header, "SapDataStoreId")
	id, _ := a.spell(a.get(a.in, entryID))
	key := rowKey{a.settingText("store"), cmp.Or(a.settingText("id"), id)}
	if key.store == "sap_global_store" {
		key.store += "/" + strings.ToLower(cmp.Or(nodes.Argument(n, "visibility"), "local"))
	}
	switch n.Operation {
	case "put", "persist":
		if key.id == "" || n.Operation == "persist" {
			a.generated++
			key = rowKey{cmp.Or(key.store, "message-store"), strings.TrimPrefix(key.id+"-generated-", "-") + strconv.Itoa(a.generated)}
			a.set(&a.out, entryID, a.Text(key.id))
		}
		a.put(key, a.body(), nodes.Argument(n, "overwrite") == "true")
		a.say("writes the entry %q of %s", key.id, key.store)
	case "get":
		a.getEntry(key)
	case "select":
		a.selectEntries(key.store)
	case "delete":
		a.drop(key)
		a.say("deletes the entry %q of %s", key.id, key.store)
	case "": // it has only assignments
	default:
		a.cannotRun()
	}
}

func (a *attempt) getEntry(key rowKey) {
	value, found := a.lookUp(key)
	a.set(&a.out, ipcg.Named(ipcg.Header, "SAP_DatastoreEntryFound"), term.Bool(found))
	switch {
	case found:
		if a.replaceBody(value); nodes.Argument(a.node, "delete") == "true" {
			a.dropOnCompletion(key, value)
		}
	case nodes.Argument(a.node, "fail-if-missing") == "true":
		a.fail("com.sap.esb.datastore.MessageNotFoundException", a.Text("the store "+key.store+" has no entry with the id "+key.id))
	default:
		a.say("finds no entry %q in %s", key.id, key.store)
	}
}

// dropOnCompletion deletes an entry, which comes back if the message fails.
func (a *attempt) dropOnCompletion(key rowKey, value term.Term) {
	a.drop(key)
	a.undoings = append(a.undoings, undoing{dbnet.Statement{SQL: replaceEntry, Args: []any{key.store, key.id, int64(value)}}, true})
}

func (a *attempt) selectEntries(store string) {
	limit, _ := strconv.Atoi(nodes.Argument(a.node, "limit"))
	parts := []term.Term{a.Text("<messages>")}
	for _, r := range a.query("WHERE store = ? ORDER BY rowid LIMIT ?", store, max(limit, 1)) {
		if nodes.Argument(a.node, "delete") == "true" {
			a.dropOnCompletion(r.rowKey, r.value)
		}
		if text, concrete := a.spell(r.value); concrete {
			if bare, err := payload.Bare(text); a.succeeds(err) {
				r.value = a.Text(bare)
			}
		}
		parts = append(parts, a.Text(`<message id="`+payload.Escape(r.id)+`">`), r.value, a.Text("</message>"))
	}
	a.replaceBody(a.join(append(parts, a.Text("</messages>"))...))
}

// stored reads a variable, given its name and perhaps a fallback, or draws from a number range.
func (a *attempt) stored(kind string, args []term.Term) term.Term {
	name, _ := a.spell(args[0])
	key := variableRow(name)
	value, found := a.lookUp(key)
	switch {
	case kind == "number-range":
		last, _ := value.Int()
		value = term.Of(map[bool]int{true: last}[found] + 1)
		a.put(key, value, true)
	case !found && len(args) > 1:
		return args[1]
	case !found:
		return a.symbolic("variable "+key.id, a.Text(name))
	}
	return value
}

// idempotent lets an id in once. The id of a message that fails is forgotten.
func (a *attempt) idempotent() {
	key := rowKey{"idempotent/" + a.node.ID, a.settingText("id")}
	_, seen := a.lookUp(key)
	a.enters[a.run] = !seen
	if a.set(&a.out, ipcg.Named(ipcg.Property, "CamelDuplicateMessage"), term.Bool(seen)); seen {
		a.say("has seen the id %q before", key.id)
		return
	}
	a.put(key, term.True, false)
	a.undoings = append(a.undoings, undoing{dbnet.Statement{SQL: deleteEntry, Args: []any{key.store, key.id}}, true})
	a.say("notes the id %q", key.id)
}
