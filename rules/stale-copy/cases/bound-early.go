package main

import "fmt"

type Timing struct {
	rows  int
	inner struct{ retries int }
}

func (t Timing) Report()               { fmt.Println(t.rows, t.inner.retries) }
func (t Timing) ReportAs(title string) { fmt.Println(title, t.rows) }
func (t Timing) Rows() int             { return t.rows }
func (t *Timing) ReportLive()          { fmt.Println(t.rows) }
func (t *Timing) Add()                 { t.rows++ }

func methodValue() {
	var t Timing
	report := t.Report // want stale-copy:fix
	t.rows = 4
	report()
}

func withResult() int {
	var t Timing
	rows := t.Rows // want stale-copy
	t.Add()
	return rows()
}

func deferredThroughPointer(t *Timing) {
	defer t.Report() // want stale-copy:fix
	t.inner.retries++
}

func deferredWithArgument() {
	var t Timing
	defer t.ReportAs("import") // want stale-copy
	for range 3 {
		t.rows++
	}
}

func pointerReceiver() {
	var t Timing
	defer t.ReportLive()
	t.rows = 4
}

func changedBefore() {
	var t Timing
	t.rows = 4
	defer t.Report()
}

func changedAfterTheCall() {
	var t Timing
	report := t.Report
	report()
	t.rows = 4
	t.ReportLive()
}

func wrapped() {
	var t Timing
	defer func() { t.Report() }()
	t.rows = 4
}

func otherField() {
	var t Timing
	defer t.ReportAs("import")
	t.inner.retries++
	t.ReportLive()
}

func methodExpression() {
	var t Timing
	report := Timing.Report
	t.rows = 4
	report(t)
}

type Job struct{ Timing }

func promoted() {
	var j Job
	defer j.Report() // want stale-copy:fix
	j.rows = 2
}

type Box[T any] struct{ content T }

func (b Box[T]) Show() { fmt.Println(b.content) }

func generic() {
	var b Box[string]
	defer b.Show() // want stale-copy:fix
	b.content = "socks"
}

func main() {}
