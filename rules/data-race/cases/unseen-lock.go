type Meter struct {
	guard locks.Spin
	units int
}

func (m *Meter) Add() {
	m.guard.Lock()
	m.units++
	m.guard.Unlock()
}

m := &Meter{}
go m.Add()
go m.Add()

// Whether the pool runs its tasks side by side cannot be seen.
done := 0
pool.Submit(func() { done++ })
pool.Submit(func() { done++ })
