type Router struct{ routes map[string]Handler }

func (r *Router) Add(path string, h Handler) { r.routes[path] = h }

func configured() {
	r := &Router{}
	r.setUp()
	r.Add("/", home)
}

func elided() {
	r := &Router{}
	// ...
	r.Add("/", home)
}

func partlyShown() {
	r := &Router{...}
	r.Add("/", home)
}

func unknownType() {
	var c Cache
	c.Put("a", 1)
}

func bare() {
	var r Router
	r.Add("/", home) // want nil-field
}
