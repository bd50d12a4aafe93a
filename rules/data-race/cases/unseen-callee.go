// note: which is safe only if code that was not pasted

func load() int {
	rows := 0
	latch := latches.New()
	go func() {
		rows = 10
		latch.Open()
	}()
	latch.Await()
	return rows
}
