package charset_test

import (
	"fmt"
	"log"

	"example.com/dosfamily/fs/charset"
)

func ExampleNamed() {
	german, err := charset.Named("german")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(german.NewDecoder().String("Gr}~e aus K|ln"))
	// Output: Grüße aus Köln <nil>
}
