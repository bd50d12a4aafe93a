package main

type Runner struct{ lane int }

func (r *Runner) Finish() {}

func (r *Runner) Lane() int { return r.lane }

func next() Runner { return Runner{} }

func oneLine(byName map[string]Runner) { byName["Ada"].lane = 1 } // want unaddressable

func inHeader(byName map[string]Runner) {
	for ; byName["Ada"].lane < 3; byName["Ada"].lane++ { // want unaddressable
	}
}

func deferred(byName map[string]Runner) {
	defer byName["Ada"].Finish() // want unaddressable
}

func labelled(byName map[string]Runner) {
again:
	byName["Ada"].lane++ // want unaddressable
	if byName["Ada"].lane < 3 {
		goto again
	}
}

func inClause(byName map[string]Runner, lane int) {
	switch lane {
	case 1:
		byName["Ada"].lane = lane // the inside lane // want unaddressable:fix
	}
}

func keyChanges(byName map[int]Runner, at int) {
	at, byName[at].lane = at+1, 1 // want unaddressable:unsure
}

var first = next().Lane() // want unaddressable

func inLiteral() func() int {
	return func() int { return next().Lane() } // want unaddressable
}

func main() {}
