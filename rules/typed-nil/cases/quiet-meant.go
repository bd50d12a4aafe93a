package sample

type Shape interface{ Corners() int }

type Outline struct{ corners []int }

// A nil outline is an empty one.
func (o *Outline) Corners() int {
	if o == nil {
		return 0
	}
	return len(o.corners)
}

func outlineOf(corners ...int) *Outline {
	if len(corners) == 0 {
		return nil
	}
	return &Outline{corners}
}

func count(s Shape) int {
	if s == nil {
		return -1
	}
	return s.Corners()
}

func total() int { return count(outlineOf()) }

type Gone struct{}

func (*Gone) Error() string { return "gone" }

func keepsTheType() error { return (*Gone)(nil) }

func losesTheNil() error {
	var gone *Gone
	return gone // want typed-nil
}
