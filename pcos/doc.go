// Package pcos is PCOS, the operating system of the Olivetti M20.
package pcos
