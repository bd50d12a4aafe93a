package shop

type totals struct{ cents int }

func (t *totals) add(cents int) { t.set(t.cents + cents) }

func (t *totals) set(cents int) { t.cents = cents }

func (t *totals) sum() int { return t.cents }

type adder interface{ add(int) }

func newAdder() adder { return Cart{} }
