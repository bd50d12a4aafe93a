package lib

import (
	"io"
	"mime/multipart"
	"net/http"
)

func Upload(url string, src io.Reader) error {
	pr, pw := io.Pipe()
	form := multipart.NewWriter(pw)
	func() {
		defer pw.Close()
		part, err := form.CreateFormFile("file", "a.bin") // want deadlock
		if err != nil {
			return
		}
		io.Copy(part, src)
		form.Close()
	}()
	_, err := http.Post(url, form.FormDataContentType(), pr)
	return err
}
