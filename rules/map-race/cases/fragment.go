var sessions = map[string]Session{}

var titles = map[string]string{"/": "Home"}

func login(w http.ResponseWriter, r *http.Request) {
	sessions[r.FormValue("user")] = Session{} // want map-race
	fmt.Fprint(w, titles[r.URL.Path])
}
