type Token struct{ text string }

var kept any = &Token{"a"}

func unpasted() {
	t := lexer.Next().(Token)
	use(t)
}

func elided() {
	var v any = &Token{"a"}
	...
	use(v.(Token))
}

func bare() {
	var v any = &Token{"a"}
	use(v.(Token)) // want mismatched-assertion:fix
}
