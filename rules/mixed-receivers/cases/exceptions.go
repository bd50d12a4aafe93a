package kinds

type Level int

func (l Level) String() string              { return "" }
func (l *Level) Set(string) error           { return nil }
func (l *Level) Scan(any) error             { return nil }
func (l *Level) UnmarshalJSON([]byte) error { return nil }
func (l *Level) UnmarshalText([]byte) error { return nil }
func (l *Level) GobDecode([]byte) error     { return nil }

type Heap []int

func (h Heap) Len() int           { return len(h) }
func (h Heap) Less(a, b int) bool { return h[a] < h[b] }
func (h Heap) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *Heap) Push(v any)        { *h = append(*h, v.(int)) }
func (h *Heap) Pop() any          { return nil }

type Stack []int

func (s Stack) Len() int    { return len(s) } // want mixed-receivers
func (s Stack) Top() int    { return s[len(s)-1] }
func (s *Stack) Push(v int) { *s = append(*s, v) }

type Pair[T any] struct{ a, b T }

func (p *Pair[T]) Flip() { p.a, p.b = p.b, p.a }

func (p Pair[T]) First() T { return p.a } // want mixed-receivers

type Values struct{}

func (Values) A() {}
func (Values) B() {}

type Pointers struct{ Values }

func (*Pointers) C() {}
func (*Pointers) D() {}
