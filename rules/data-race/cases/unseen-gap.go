// note: which is safe only if the code left out

func load() int {
	rows := 0
	go func() {
		rows = 10
		...
	}()
	...
	return rows
}
