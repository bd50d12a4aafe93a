// note: not pasted

type Session struct {
	user  string
	store kv.Store
	stats Stats
	...
}

func (s Session) Login(user string) {
	s.user = user // want lost-write:unsure
}

func (s Session) Count() {
	s.stats.logins++
}

func (s Session) Save() {
	s.store.Put("user", s.user)
}

func (s Session) Rename(user string) {
	s.user = user
	...
}

func (s Session) Logout() {
	s.user = ""
	// ...
}

func (s Session) Audit() {
	s.user = "audit"
	record(s)
}

func (s Session) Inspect() {
	inspect(&s)
}

func adopt(p Profile) {
	p.name = "guest"
}

for _, order := range orders {
	order.done = true
}
