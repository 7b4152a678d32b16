.PHONY: build test bench

export CGO_ENABLED = 0

build:
	go build -o blstune ./cmd/blstune

test:
	go test ./...

bench:
	go test -p 1 -run '^$$' -bench . -benchmem ./...
