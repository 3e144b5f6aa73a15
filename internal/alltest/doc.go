// Package alltest has the tests and benchmarks that span all five systems:
// failing hosts, killed processes, the imports, the exported API, and speed.
package alltest
