func (s Shade) String() string {
	return pretty.Sprint(s)
}

type Tint struct{ ... }

func (t Tint) Error() string {
	return render(t)
}

type Hue float64

func (h Hue) String() string {
	return fmt.Sprintf("%v degrees", h) // want recursive-method:fix
}
