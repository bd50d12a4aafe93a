result := make(chan string, 1)
go func() {
	result <- callBackend(req)
}()
select {
case r := <-result:
	w.Write([]byte(r))
case <-time.After(2 * time.Second):
	http.Error(w, "timeout", http.StatusGatewayTimeout)
}
