package fs

import "golang.org/x/text/encoding"

// An Option changes how a drive is mounted.
type Option func(*options)

type options struct {
	readOnly bool
	hostText bool
	charset  encoding.Encoding
	geometry string
	warn     func(error)

	unformatted bool // an image without a file system is accepted
}

func newOptions(list []Option) options {
	o := options{warn: func(error) {}}
	for _, apply := range list {
		if apply != nil {
			apply(&o)
		}
	}
	return o
}

// text returns the format's text form, in the character set that was asked for.
func (o options) text(format *Format) formatText {
	text := formatText{format.Text, format.IsNative}
	if o.charset != nil {
		text.Charset = o.charset
	}
	return text
}

// ReadOnly write-protects the drive.
func ReadOnly() Option { return func(o *options) { o.readOnly = true } }

// HostText makes a folder's text files appear to the system in its own form,
// and the system's text appear on the host as UTF-8 with LF wherever that
// converts back to the same bytes. It has no effect on an image.
func HostText() Option { return func(o *options) { o.hostText = true } }

// WithCharset sets the system's character set for [HostText], in place of the
// format's own.
func WithCharset(charset encoding.Encoding) Option {
	return func(o *options) { o.charset = charset }
}

// WithGeometry sets the size of the disk that a folder is loaded into, in place
// of the one in its sidecar. An image has its own geometry.
func WithGeometry(name string) Option { return func(o *options) { o.geometry = name } }

// OnWarning has warn called with whatever a user should know that is no
// failure: a *SkipError, a *TrashWarning, or why a disk is write-protected
// although that was not asked for. It must not use the drive.
func OnWarning(warn func(error)) Option {
	return func(o *options) {
		if warn != nil {
			o.warn = warn
		}
	}
}
