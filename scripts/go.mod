module goreview/scripts

go 1.23
