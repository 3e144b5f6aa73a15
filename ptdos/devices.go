package ptdos

import (
	"context"
	"io"
)

// nullDriver is the device NULL, which takes anything and gives nothing.
type nullDriver struct{ BaseDriver }

func (nullDriver) ReadNextBlock(context.Context, []byte) (int, error)    { return 0, io.EOF }
func (nullDriver) ReadLastBlock(context.Context, []byte) (int, error)    { return 0, io.EOF }
func (nullDriver) WriteBlock(context.Context, []byte) error              { return nil }
func (nullDriver) EndFile(context.Context) error                         { return nil }
func (nullDriver) Rewind(context.Context, []byte) (int, error)           { return 0, nil }
func (nullDriver) Seek(context.Context, uint16, bool) error              { return nil }
func (nullDriver) Control(_ context.Context, c Control) (Control, error) { return c, nil }
