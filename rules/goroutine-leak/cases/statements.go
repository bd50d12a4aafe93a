result := make(chan string)
go func() {
	result <- callBackend(req) // want goroutine-leak
}()
select {
case r := <-result:
	w.Write([]byte(r))
case <-time.After(2 * time.Second):
	http.Error(w, "timeout", http.StatusGatewayTimeout)
}
