package fs

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"
)

func TestOwnTextIsWhatFromHostKeeps(t *testing.T) {
	if !(Text{Newline: "\r"}).isOwn([]byte("A\tB\r\rC\r")) {
		t.Error("plain lines are not recognised")
	}
	rapid.Check(t, func(t *rapid.T) {
		text := Text{Newline: rapid.SampledFrom([]string{"\r", "\n", "\r\n"}).Draw(t, "newline")}
		host := rapid.SliceOfN(rapid.SampledFrom([]byte("A~ \t\r\n\x00\x7F\xFF")), 0, 3).Draw(t, "host")
		host = append(host, text.Newline...)
		if data, err := text.FromHost(host); text.isOwn(host) && (err != nil || !bytes.Equal(data, host)) {
			t.Errorf("FromHost makes %q of %q, with %v", data, host, err)
		}
	})
}
