package helpers

// Its package is named testing, and its T is an interface.
import "example.com/tools/go-testing-interface"

func Connect(t testing.T) { t.Log("connecting") }
