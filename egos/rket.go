package egos

import "context"

func (s *System) rket(_ context.Context, args string) error {
	in := scanner(operands(args))
	segment, segmentOK := in.segment()
	in.separator()
	from, fromOK := in.hex(4)
	in.separator()
	to, toOK := in.hex(4)
	if !segmentOK || !fromOK || !toOK || in != "" && isNameCharacter(in[0]) {
		return ErrOperand
	}
	// The header at which the walk fails counts too, since this is how it is mended.
	for o := range s.walk(segment.At(windowStart)) {
		switch {
		case !o.At.same(segment.At(from)) || o.Kind == kindLink || o.At.inROM():
			continue
		case o.Kind == KindEnd:
			s.memory.setFree(o.At, to)
		default:
			s.memory.link(o.At, to)
		}
		return nil
	}
	return ErrOperand
}
