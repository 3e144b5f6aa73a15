module example.com/dosfamily

go 1.26.0

require (
	github.com/google/go-cmp v0.7.0
	github.com/spf13/afero v1.16.1
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
	golang.org/x/tools v0.53.0
	pgregory.net/rapid v1.3.0
)

require golang.org/x/sys v0.51.0
