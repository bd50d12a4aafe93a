package main

import "fmt"

type Trace struct{ steps int }

func (t Trace) Print() { fmt.Println(t.steps) }

func (t Trace) Rescue() {
	if recover() != nil {
		fmt.Println("failed after", t.steps)
	}
}

// Inside a literal, recover would no longer be called by the deferred function itself.
func recovers() {
	var t Trace
	defer t.Rescue() // want stale-copy:unsure
	t.steps++
}

func asCallback(run func(func())) {
	var t Trace
	hooks := []func(){t.Print} // want stale-copy
	t.steps++
	run(hooks[0])
}

func main() {}
