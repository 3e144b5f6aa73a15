// Empty is the program against which start-up time is measured.
package main

func main() {}
