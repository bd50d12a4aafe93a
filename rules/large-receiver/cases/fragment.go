type Mesh struct{ points [100]geometry.Point }

func (m Mesh) Len() int { return 100 }

type Buffer struct{ data [Size]byte }

func (b Buffer) Len() int { return Size }

func (u Unpasted) Len() int { return 0 }

type Frame struct{ pixels [1 << 10]uint32 }

func (f Frame) Len() int { return 1024 } // want large-receiver
