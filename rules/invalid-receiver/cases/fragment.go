func (s *Unpasted) Start() {}

func (c *redis.Client) Flush() {} // want invalid-receiver

func (*Basket) Add(item string) {
	this.items = append(this.items, item) // want invalid-receiver:fix
	this.count++
}

widget.Render = func() {}
