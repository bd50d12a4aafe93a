type Base struct{ ... }

type Admin struct {
	Base
	level Level
}

type Guest struct{ auth.User }

func save(b Base) { ... }

func show(v View) { ... }

save(Admin{}) // want no-subtyping
show(Admin{})
show(Guest{})
var rows []Row = []Admin{}
