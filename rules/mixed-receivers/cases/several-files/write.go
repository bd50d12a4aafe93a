package meter

func (m *Meter) Add(units int) { m.units += units }
