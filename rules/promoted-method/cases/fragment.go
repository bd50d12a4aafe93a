type Row struct {
	orm.Model
	Title string
}

type Meeting struct {
	time.Time
	Room string
}

// The unknown type may have a String of its own, and then neither is promoted.
type Slot struct {
	time.Time
	Extras
	Room string
}

fmt.Println(Row{Title: "a"})
fmt.Println(Slot{Room: "blue"})
fmt.Println(Meeting{Room: "blue"}) // want promoted-method
