package udos

import (
	"context"
	"slices"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// set takes its settings in turn, and stops at the first that fails.
func (s *System) set(ctx context.Context, args string) (err error) {
	for err == nil {
		var word string
		if word, args = syntax.Word(args); word == "" {
			return nil
		}
		switch key, value := syntax.Option(word); key {
		case "CHRDEL", "LINDEL":
			if value == "" && args != "" && args[0] != ' ' { // the character is a separator
				value, args = args[:1], args[1:]
			}
			err = s.setEditKey(key, value)
		case "":
			args, err = s.setByWords(ctx, strings.ToUpper(word), args)
		default:
			err = s.setNumber(key, value)
		}
	}
	return err
}

func (s *System) setEditKey(key, value string) error {
	if len(value) != 1 {
		return ErrOperand
	}
	if key == "CHRDEL" {
		s.cpu.Mem[cellCharDelete] = value[0]
	} else {
		s.cpu.Mem[cellLineDelete] = value[0]
	}
	return nil
}

func (s *System) setNumber(key, value string) error {
	switch n, ok := syntax.Decimal(value, 0xFF); {
	case ok && key == "NULLCT":
		s.cpu.Mem[cellNulls] = byte(n)
	case ok && key == "LFCNT":
		s.cpu.Mem[cellLineFeeds] = byte(n)
	case ok && key == "TABSIZE" && 0 < n && n < tabColumns-1:
		s.con.setTabSize(n)
	default:
		return ErrOperand
	}
	return nil
}

func (s *System) setByWords(ctx context.Context, setting, args string) (rest string, err error) {
	word, rest := syntax.Word(args)
	switch word = strings.ToUpper(word); {
	case setting == "ECHO" && (word == "ON" || word == "OFF"):
		s.con.setFlag(flagEcho, word == "ON")
	case setting == "AUTOLF" && (word == "ON" || word == "OFF"):
		s.con.setFlag(flagAutoLF, word == "ON")
	case word == "DUPLEX" && (setting == "HALF" || setting == "FULL"):
		s.con.setFlag(flagHalfDuplex, setting == "HALF")
	case word == "OF":
		return s.setAttribute(ctx, setting, rest)
	default:
		return "", ErrOperand
	}
	return rest, nil
}

// setAttribute takes "NAME TO VALUE", or for properties also "(NAME ...) TO VALUE".
func (s *System) setAttribute(ctx context.Context, attribute, args string) (rest string, err error) {
	name, rest := syntax.Word(args)
	names := []string{name}
	if list, ok := strings.CutPrefix(strings.TrimLeft(args, " \t"), "("); ok && attribute == "PROPERTIES" {
		list, rest, _ = strings.Cut(list, ")")
		names = syntax.Words(list)
	}
	to, rest := syntax.Word(rest)
	value, rest := syntax.Word(rest)
	unnamed := func(name string) bool { _, _, err := s.resolveFile(name); return err != nil }
	if !strings.EqualFold(to, "TO") || value == "" || slices.ContainsFunc(names, unnamed) {
		return "", ErrOperand
	}
	change, err := attributeChange(attribute, value)
	for _, name := range names {
		if err == nil {
			err = s.changeAttributes(ctx, name, change)
		}
	}
	return rest, err
}

func attributeChange(attribute, value string) (func(*Attributes), error) {
	switch attribute {
	case "PROPERTIES":
		set, ok := disk.ParseLetters(value[strings.LastIndex(value, "*")+1:], disk.PropertyLetters)
		if !ok {
			return nil, ErrOperand
		}
		return func(a *Attributes) { a.Properties = Properties(set) }, nil
	case "TYPE":
		t, ok := disk.ParseLetters(value, disk.TypeLetters)
		if !ok {
			return nil, ErrIllegalFileType
		} else if len(value) > 1 {
			return nil, ErrOperand
		}
		return func(a *Attributes) { a.retype(Type(t)) }, nil
	}
	n, ok := syntax.Expression(value)
	change := map[string]func(*Attributes){
		"SUBTYPE":      func(a *Attributes) { a.Subtype = byte(n) },
		"ENTRY_POINT":  func(a *Attributes) { a.Entry = n },
		"LOW_ADDRESS":  func(a *Attributes) { a.Low = n },
		"HIGH_ADDRESS": func(a *Attributes) { a.High = n },
		"STACK_SIZE":   func(a *Attributes) { a.Stack = n },
		"BYTE_COUNT":   func(a *Attributes) { a.ByteCount = int(n) },
	}[attribute]
	if !ok || change == nil {
		return nil, ErrOperand
	}
	return change, nil
}

// retype changes the type alone, so that a program that was made a binary file
// has its segments again when it is changed back.
func (a *Attributes) retype(t Type) {
	block := a.encode()
	block[disk.AtType] = byte(t) | a.Subtype
	*a = decodeAttributes(block[:])
}

func (s *System) changeAttributes(ctx context.Context, name string, change func(*Attributes)) error {
	var attrs Attributes
	u, err := s.Open(ctx, 4, name, OpenInput, &attrs)
	if err != nil {
		return err
	}
	change(&attrs)
	return u.Close(ctx, &attrs)
}

func (s *System) saveTabs(ctx context.Context, args string) error {
	name, _ := syntax.Word(args)
	if _, _, err := s.resolveFile(name); err != nil {
		return err
	}
	u, err := s.Open(ctx, 4, name, OpenOutput, &Attributes{Type: ASCII})
	if err != nil {
		return err
	}
	w := u.Writer(ctx)
	_, err = w.Write(s.con.tabs())
	return worse(err, w.Close())
}

func (s *System) restoreTabs(ctx context.Context, args string) error {
	name, _ := syntax.Word(args)
	u, err := s.Open(ctx, 4, name, OpenInput, nil)
	if err != nil {
		return err
	}
	tabs, err := u.ReadBinary(ctx, tabColumns)
	if err == nil {
		copy(s.con.tabs(), tabs)
	}
	return worse(err, u.closeQuietly(ctx))
}
