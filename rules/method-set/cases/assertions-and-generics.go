package main

type Saver interface{ Save() }

type Draft struct{ saved bool }

func (d *Draft) Save() { d.saved = true }

func isSaved(s Saver) bool {
	return s.(Draft).saved // want method-set:fix
}

func describe(s Saver) bool {
	switch d := s.(type) {
	case Draft: // want method-set:fix
		return d.saved
	}
	return false
}

func bothForms(s Saver) string {
	switch s.(type) {
	case *Draft:
		return "pointer"
	case Draft: // want method-set
		return "value"
	}
	return ""
}

func fromAny(v any) bool { return v.(Draft).saved }

func saveAll[T Saver](all []T) {}

func saveEach[T any, P interface {
	*T
	Saver
}](all []T) {
}

type Shelf[T Saver] struct{}

var _ Shelf[Draft] // want method-set

var _ Shelf[*Draft]

func generics() {
	saveAll([]Draft{})  // want method-set
	saveAll[Draft](nil) // want method-set
	saveAll([]*Draft{})
	saveEach([]Draft{})
}

var _ = Draft.Save // want method-set

var _ = (*Draft).Save

func main() {}
