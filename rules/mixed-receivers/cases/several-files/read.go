package meter

type Meter struct{ units int }

func (m Meter) Units() int { return m.units } // want mixed-receivers
