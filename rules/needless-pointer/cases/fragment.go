type Headers map[string]string

func (h *Headers) Reset() { ... }

type Params map[string]string

func (p *Params) Parse(query string) { decode(query, p) }

func (u *Unpasted) Get(key string) string { return (*u)[key] }

type Flags map[string]bool

func (f *Flags) Has(name string) bool { return (*f)[name] } // want needless-pointer
