package console

type Console struct{}
