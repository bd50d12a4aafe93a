//go:build go1.21

package main

import "fmt"

func main() {
	for _, door := range []string{"front", "back"} {
		defer func() {
			fmt.Println("locking", door) // want loop-capture:fix
		}()
	}
}
