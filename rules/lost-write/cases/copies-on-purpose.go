package query

import "fmt"

type Query struct {
	table   string
	limit   int
	tags    map[string]string
	columns []string
	parent  *Query
}

func (q Query) WithLimit(limit int) Query {
	q.limit = limit
	return q
}

func (q Query) From(table string) *Query {
	q.table = table
	return &q
}

func (q Query) Tag(key, value string) { q.tags[key] = value }

func (q Query) RenameColumn(at int, name string) { q.columns[at] = name }

func (q Query) LimitParent(limit int) { q.parent.limit = limit }

func (q Query) SQL() string {
	if q.limit == 0 {
		q.limit = 100
	}
	return fmt.Sprint("select * from ", q.table, " limit ", q.limit)
}

func (q Query) SendFirst(out chan<- Query) {
	q.limit = 1
	out <- q
}

func (q Query) RunFirst(run func(Query)) {
	q.limit = 1
	run(q)
}

func (q Query) Later() func() int {
	q.limit *= 2
	return func() int { return q.limit }
}

func (q Query) Countdown() {
	for q.limit > 0 {
		fmt.Println(q.limit)
		q.limit--
	}
}

func (q Query) StoreIn(saved map[string]Query) {
	q.limit = 0
	saved[q.table] = q
}

func (q Query) SameTable(other Query) bool {
	q.limit, other.limit = 0, 0
	return fmt.Sprint(q) == fmt.Sprint(other)
}

func (q Query) ReportOnExit() {
	defer func() { fmt.Println(q.limit) }()
	q.limit = 7
}

// The same shape as WithLimit, but the copy goes nowhere.
func (q Query) SetLimit(limit int) error {
	q.limit = limit // want lost-write:unsure
	return nil
}
