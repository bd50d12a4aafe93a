package transfer

import "sync"

type Download struct {
	parts    chan []byte
	received int
}

func (d *Download) receive() {
	for part := range d.parts {
		d.received += len(part)
	}
}

func (d *Download) Received() int { return d.received }

// Nobody else gets this one.
func Begin(parts chan []byte) {
	d := &Download{parts: parts}
	go d.receive()
}

type Upload struct {
	parts chan []byte
	sent  int
}

func (u *Upload) send() {
	for part := range u.parts {
		u.sent += len(part) // want data-race
	}
}

func (u *Upload) Sent() int { return u.sent }

func NewUpload(parts chan []byte) *Upload {
	u := &Upload{parts: parts}
	go u.send()
	return u
}

type Reader struct {
	batches chan int
	source  *Source
}

type Source struct {
	joining chan *Reader
	acks    sync.WaitGroup
}

func (r *Reader) feed() {
	for range r.batches {
		r.source.acks.Done()
	}
}

// Batches come only once the source has been sent the reader.
func Join(source *Source, batches chan int) {
	r := &Reader{batches: batches}
	go r.feed()
	r.source = source
	r.source.joining <- r
}

type Batch struct{ rows []int }

// Each batch that is sent is replaced by a new one.
func Fill(rows []int, out chan<- *Batch) {
	batch := &Batch{}
	for _, row := range rows {
		batch.rows = append(batch.rows, row)
		if len(batch.rows) == 8 {
			out <- batch
			batch = &Batch{}
		}
	}
}
