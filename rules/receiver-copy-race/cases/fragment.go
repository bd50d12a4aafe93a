type Feed struct {
	source Source
	items  int
}

func (f *Feed) poll() { f.items++ }

func (f Feed) Version() int { return 2 }

f := &Feed{}
go f.poll()
fmt.Println(f.Version()) // want receiver-copy-race:fix

other := &Feed{}
go other.poll()
other.unpasted()
