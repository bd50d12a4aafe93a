package lib

import "sync"

type DB struct {
	readMu, writeMu sync.Mutex
	reads, writes   int
}

func (d *DB) Read() {
	d.readMu.Lock()
	defer d.readMu.Unlock()
	d.reads++
}

func (d *DB) Write() {
	d.writeMu.Lock()
	defer d.readMu.Unlock() // want unreleased-lock
	d.writes++
}
