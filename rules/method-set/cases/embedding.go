package main

type Saver interface{ Save() }

type Draft struct{ saved bool }

func (d *Draft) Save() { d.saved = true }

type ByValue struct{ Draft }

type ByPointer struct{ *Draft }

type Deep struct{ ByValue }

type DeepByPointer struct{ *ByValue }

type ByInterface struct{ Saver }

type Hiding struct{ ByPointer }

func (h *Hiding) Save() {}

type Sketch = Draft

type Lines []string

func (l *Lines) Save() {}

type Folder[T any] struct{ items []T }

func (f *Folder[T]) Save() {}

type SaveCloser interface {
	Saver
	Close()
}

type File struct{}

func (File) Close() {}

func (*File) Save() {}

var (
	_ Saver      = ByValue{}         // want method-set:fix
	_ Saver      = Deep{}            // want method-set:fix
	_ Saver      = Hiding{}          // want method-set:fix
	_ Saver      = Sketch{}          // want method-set:fix
	_ Saver      = Lines{"a"}        // want method-set:fix
	_ Saver      = Folder[int]{}     // want method-set:fix
	_ Saver      = struct{ Draft }{} // want method-set:fix
	_ SaveCloser = File{}            // want method-set:fix

	_ Saver = &ByValue{}
	_ Saver = ByPointer{}
	_ Saver = DeepByPointer{}
	_ Saver = ByInterface{}
	_ Saver = &Folder[int]{}
)

func shadowed() Saver {
	type Draft struct{ ByPointer }
	return Draft{}
}

func main() {}
