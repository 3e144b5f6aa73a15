package release

import "testing"

func TestErrorNumbers(t *testing.T) {
	const parameterError, keyExists = 90, 106 // in release 2.0
	if number := V41.ErrorNumber(parameterError); number != 76 || V41.ErrorText(number) != V20.ErrorText(parameterError) {
		t.Errorf("an error in a parameter is %d, %q", number, V41.ErrorText(number))
	}
	if number := V41.ErrorNumber(keyExists); number != keyExists || V41.ErrorText(number) != "" {
		t.Errorf("an error that release 4.1a lacks is %d, %q", number, V41.ErrorText(number))
	}

	meaning := map[int]string{}
	for _, entry := range V20.errors {
		number := V41.ErrorNumber(entry.number)
		if other, taken := meaning[number]; taken {
			t.Errorf("%q and %q both become %d", other, entry.text, number)
		}
		meaning[number] = entry.text
	}
}
