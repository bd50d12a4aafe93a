package door

type Door struct{}

func (d Door) Open() {}
