package main

type Refusal struct{}

func (*Refusal) Error() string { return "refused" }

func oneLine() error { var r *Refusal; return r } // want typed-nil

func inLiteral() func() error {
	var r *Refusal
	return func() error { return r } // want typed-nil
}

func inClause(kind int) error {
	var r *Refusal
	switch kind {
	case 1:
		r = &Refusal{}
		fallthrough
	default:
		// Hand on whatever was found.
		return r // want typed-nil:fix
	}
}

func main() {}
