package hooks

import "testing"

func TestRun(t *testing.T) {
	calls := 0
	Run(func() { calls++ })
	t.Log(calls)
}

func TestBegin(t *testing.T) {
	calls := 0
	Begin(func() { calls++ }) // want data-race
	t.Log(calls)
}
