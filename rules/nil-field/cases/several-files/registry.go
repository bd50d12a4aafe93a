package plugins

type Registry struct{ byName map[string]func() }

func (r *Registry) Register(name string, run func()) { r.byName[name] = run }
