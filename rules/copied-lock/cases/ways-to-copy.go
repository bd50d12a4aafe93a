package main

import (
	"fmt"
	"sync"
	"unsafe"
)

type Vault struct {
	mu    sync.Mutex
	coins int
}

type Bank struct {
	main   Vault
	vaults []Vault
	byName map[string]Vault
}

func count(v Vault) int { // want copied-lock:fix
	return v.coins
}

func countByPointer(v *Vault) int { return v.coins }

func (b *Bank) Assign() int {
	v := b.main // want copied-lock:fix
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.coins
}

func (b *Bank) Dereference(from *Vault) int {
	v := *from // want copied-lock:fix
	return v.coins
}

func (b *Bank) Overwrite(from *Vault) {
	b.main = *from // want copied-lock
}

func (b *Bank) Total() (sum int) {
	for _, v := range b.vaults { // want copied-lock:fix
		sum += v.coins
	}
	return sum
}

func (b *Bank) TotalByIndex() (sum int) {
	for at := range b.vaults {
		sum += b.vaults[at].coins
	}
	return sum
}

func (b *Bank) Main() Vault {
	return b.main // want copied-lock
}

func (b *Bank) Print() {
	fmt.Println(b.main) // want copied-lock
}

func (b *Bank) Archive() {
	b.vaults = append(b.vaults, b.main) // want copied-lock
}

func (b *Bank) Send(out chan Vault) {
	out <- b.main // want copied-lock
}

func (b *Bank) Lookup(name string) int {
	v := b.byName[name] // want copied-lock
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.coins
}

func (b *Bank) Branch() *Bank {
	return &Bank{main: b.main} // want copied-lock
}

func fresh() Vault { return Vault{coins: 5} }

func (b *Bank) Reopen() {
	b.main = Vault{}
	b.vaults = append(b.vaults, Vault{coins: 1})
	fmt.Println(len(b.vaults), unsafe.Sizeof(b.main))
}

func (v *Vault) Clone() *Vault {
	c := *v
	c.mu = sync.Mutex{}
	return &c
}

func main() {
	var b Bank
	fmt.Println(count(b.main), countByPointer(&b.main))
}
