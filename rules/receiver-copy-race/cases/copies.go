package main

import (
	"fmt"
	"sync"
)

type Upload struct {
	name string
	sent int
}

func (u *Upload) send(wg *sync.WaitGroup) {
	defer wg.Done()
	u.sent++
}

func (Upload) Kind() string { return "upload" }

func (u Upload) Sent() int { return u.sent }

func (u Upload) Name() string { return u.name }

func (u Upload) Title() string { return u.name }

func (u *Upload) NameByPointer() string { return u.name }

func start() (*Upload, *sync.WaitGroup) {
	u, wg := &Upload{name: "photo"}, new(sync.WaitGroup)
	wg.Add(1)
	go u.send(wg)
	return u, wg
}

func touchesNoField() string {
	u, wg := start()
	defer wg.Wait()
	return u.Kind() // want receiver-copy-race:fix
}

func readsTheField() int {
	u, wg := start()
	defer wg.Wait()
	return u.Sent() // want receiver-copy-race:unsure
}

func throughInterface() string {
	u, wg := start()
	defer wg.Wait()
	var named interface{ Name() string } = u
	return named.Name() // want receiver-copy-race:fix
}

func methodValue() string {
	u, wg := start()
	title := u.Title // want receiver-copy-race:fix
	wg.Wait()
	return title()
}

func pointerReceiver() string {
	u, wg := start()
	defer wg.Wait()
	return u.NameByPointer()
}

func afterTheWait() int {
	u, wg := start()
	wg.Wait()
	return u.Sent()
}

func main() {
	fmt.Println(touchesNoField(), readsTheField(), throughInterface(), methodValue())
	fmt.Println(pointerReceiver(), afterTheWait())
}
