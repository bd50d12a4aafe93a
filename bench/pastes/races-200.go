package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand"
	"sort"
	"sync"
	"sync/atomic"
	"time"
)

var errBusy = errors.New("depot busy")

type Parcel struct {
	ID    int
	Depot string
	Tries int
}

type Receipt struct {
	Parcel *Parcel
	Took   time.Duration
	Err    error
}

type Courier interface {
	Deliver(ctx context.Context, p *Parcel) error
}

type van struct{ delay time.Duration }

func (v van) Deliver(ctx context.Context, p *Parcel) error {
	select {
	case <-time.After(v.delay):
	case <-ctx.Done():
		return ctx.Err()
	}
	if rand.Intn(5) == 0 {
		return fmt.Errorf("%s: %w", p.Depot, errBusy)
	}
	return nil
}

type Ledger struct {
	mu      sync.RWMutex
	byDepot map[string]int
	slowest time.Duration
}

func (l *Ledger) Record(r Receipt) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.byDepot[r.Parcel.Depot]++
	if r.Took > l.slowest {
		l.slowest = r.Took
	}
}

func (l *Ledger) Depots() []string {
	l.mu.RLock()
	defer l.mu.RUnlock()
	names := make([]string, 0, len(l.byDepot))
	for name := range l.byDepot {
		names = append(names, name)
	}
	sort.Strings(names)
	return names
}

func (l *Ledger) Slowest() time.Duration {
	return l.slowest
}

type Dispatcher struct {
	courier  Courier
	ledger   *Ledger
	queue    chan *Parcel
	receipts chan Receipt
	failed   atomic.Int64
	workers  sync.WaitGroup
	stop     sync.Once
}

func NewDispatcher(courier Courier, size int) *Dispatcher {
	return &Dispatcher{
		courier:  courier,
		ledger:   &Ledger{byDepot: map[string]int{}},
		queue:    make(chan *Parcel, size),
		receipts: make(chan Receipt),
	}
}

func (d *Dispatcher) Start(ctx context.Context, workers int) {
	for i := 0; i < workers; i++ {
		d.workers.Add(1)
		go d.work(ctx)
	}
	go func() {
		d.workers.Wait()
		close(d.receipts)
	}()
}

func (d *Dispatcher) work(ctx context.Context) {
	defer d.workers.Done()
	for parcel := range d.queue {
		start := time.Now()
		err := d.attempt(ctx, parcel)
		if err != nil {
			d.failed.Add(1)
		}
		select {
		case d.receipts <- Receipt{parcel, time.Since(start), err}:
		case <-ctx.Done():
			return
		}
	}
}

func (d *Dispatcher) attempt(ctx context.Context, parcel *Parcel) (err error) {
	for parcel.Tries < 3 {
		parcel.Tries++
		if err = d.courier.Deliver(ctx, parcel); !errors.Is(err, errBusy) {
			return err
		}
		time.Sleep(time.Duration(parcel.Tries) * time.Millisecond)
	}
	return err
}

func (d *Dispatcher) Submit(ctx context.Context, parcel *Parcel) error {
	select {
	case d.queue <- parcel:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *Dispatcher) Close() {
	d.stop.Do(func() { close(d.queue) })
}

func (d *Dispatcher) collect(done chan<- struct{}) {
	defer close(done)
	for receipt := range d.receipts {
		if receipt.Err != nil {
			log.Printf("parcel %d: %v", receipt.Parcel.ID, receipt.Err)
			continue
		}
		d.ledger.Record(receipt)
	}
}

func (d *Dispatcher) report(ctx context.Context, every time.Duration) {
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			log.Printf("depots %v, slowest %v", d.ledger.Depots(), d.ledger.Slowest())
		}
	}
}

func main() {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()

	dispatcher := NewDispatcher(van{delay: time.Millisecond}, 16)
	dispatcher.Start(ctx, 4)
	collected := make(chan struct{})
	go dispatcher.collect(collected)
	go dispatcher.report(ctx, 10*time.Millisecond)

	depots := []string{"north", "harbour", "airfield"}
	var senders sync.WaitGroup
	for at, depot := range depots {
		senders.Add(1)
		go func() {
			defer senders.Done()
			for n := 0; n < 100; n++ {
				parcel := &Parcel{ID: at*100 + n, Depot: depot}
				if err := dispatcher.Submit(ctx, parcel); err != nil {
					log.Println("gave up:", err)
					return
				}
			}
		}()
	}
	senders.Wait()
	dispatcher.Close()
	<-collected
	fmt.Println("failed:", dispatcher.failed.Load())
}
