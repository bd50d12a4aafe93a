package plugins

func Defaults() *Registry {
	r := &Registry{}
	r.Register("noop", func() {}) // want nil-field:fix
	return r
}

func Empty() *Registry { return &Registry{} }
