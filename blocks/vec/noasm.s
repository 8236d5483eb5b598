//go:build !amd64

// This file is empty. It lets the package declare the amd64 kernels, which nothing calls here, without bodies.
