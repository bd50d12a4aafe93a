package main

import "fmt"

type Parcel struct{ grams int }

func main() {
	var item any = &Parcel{250}
	if p, ok := item.(Parcel); ok { // want mismatched-assertion:fix
		fmt.Println(p.grams)
	}
}
