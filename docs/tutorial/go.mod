module example.com/ssk

go 1.26.0
