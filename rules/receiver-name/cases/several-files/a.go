package lift

type Lift struct{ floor int }

func (l *Lift) Up() { l.floor++ }

func (l *Lift) Down() { l.floor-- }
