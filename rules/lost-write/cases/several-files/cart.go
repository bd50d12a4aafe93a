package shop

type Cart struct{ totals totals }

func (c Cart) add(cents int) {
	c.totals.add(cents) // want lost-write:fix
}

func (c Cart) cents() int { return c.totals.sum() }
