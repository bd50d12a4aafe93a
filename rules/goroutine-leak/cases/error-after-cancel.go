package lib

import "google.golang.org/grpc"

type Feed struct{}

func (f *Feed) Watch(stream grpc.ServerStream) error {
	msgs := make(chan string)
	errs := make(chan error)
	go func() {
		for {
			var m string
			if err := stream.RecvMsg(&m); err != nil {
				errs <- err // want goroutine-leak
				return
			}
			select {
			case msgs <- m:
			case <-stream.Context().Done():
				return
			}
		}
	}()
	for {
		select {
		case m := <-msgs:
			if err := stream.SendMsg(m); err != nil {
				return err
			}
		case err := <-errs:
			return err
		case <-stream.Context().Done():
			return nil
		}
	}
}
