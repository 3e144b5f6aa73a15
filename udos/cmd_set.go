package udos

import (
	"math"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

var setCommand = command{
	name:    "SET",
	usage:   "SET ATTRIBUTE OF FILE TO VALUE...\nSET SETTING...",
	summary: "Change a file's attributes, or the console's settings.",
	details: "  PROPERTIES     some of WELSRF, or * for none; also OF (FILE FILE...)\n" +
		"  TYPE           A, B, D or P\n" +
		"  SUBTYPE, ENTRY_POINT, LOW_ADDRESS, HIGH_ADDRESS, STACK_SIZE, BYTE_COUNT\n" +
		"The settings are TABSIZE=n, NULLCT=n, LFCNT=n, CHRDEL=c, LINDEL=c, ECHO ON|OFF,\n" +
		"AUTOLF ON|OFF and HALF|FULL DUPLEX.\n" +
		"Example: SET PROPERTIES OF NOTES TO WE",
	run: (*job).set,
}

// set takes its clauses in turn, and stops at the first that fails.
func (j *job) set() error {
	for word := j.word(); word != ""; word = j.word() {
		if err := j.setOne(word); err != nil {
			return err
		}
	}
	return nil
}

// setOne carries out the clause that starts with a word.
func (j *job) setOne(word string) error {
	switch key, value := syntax.Option(word); key {
	case "":
		return j.setByWords(strings.ToUpper(word), strings.ToUpper(j.word()))
	case "CHRDEL":
		return j.setEditingKey(cellCharDelete, value)
	case "LINDEL":
		return j.setEditingKey(cellLineDelete, value)
	default:
		return j.setNumber(key, value)
	}
}

func (j *job) setEditingKey(at cell, key string) error {
	if key == "" && j.args != "" && j.args[0] != ' ' { // the key is a separator, and so ended the word
		key = j.args[:1]
		j.args = j.args[1:]
	}
	if len(key) != 1 {
		return ErrOperand
	}
	j.sys.cells.set(at, key[0])
	return nil
}

func (j *job) setNumber(setting, value string) error {
	n, ok := syntax.Decimal(value, math.MaxUint8)
	switch {
	case !ok:
		return ErrOperand
	case setting == "NULLCT":
		j.sys.cells.set(cellNulls, byte(n))
	case setting == "LFCNT":
		j.sys.cells.set(cellLineFeeds, byte(n))
	case setting == "TABSIZE" && 0 < n && n < tabColumns-1:
		j.sys.console.setTabSize(n)
	default:
		return ErrOperand
	}
	return nil
}

// setByWords carries out a clause that has no equals sign, given its first two words.
func (j *job) setByWords(first, second string) error {
	console := j.sys.console
	onOrOff := second == "ON" || second == "OFF"
	switch {
	case first == "ECHO" && onOrOff:
		console.setFlag(flagEcho, second == "ON")
	case first == "AUTOLF" && onOrOff:
		console.setFlag(flagAutoLF, second == "ON")
	case second == "DUPLEX" && (first == "HALF" || first == "FULL"):
		console.setFlag(flagHalfDuplex, first == "HALF")
	case second == "OF":
		return j.setAttribute(first)
	default:
		return ErrOperand
	}
	return nil
}

// setAttribute takes "NAME TO VALUE", or for properties also "(NAME ...) TO VALUE".
func (j *job) setAttribute(attribute string) error {
	files, allValid := j.filesToSet(attribute)
	if len(files) == 0 && !allValid {
		return ErrOperand
	}
	to := j.word()
	value := j.word()
	if !strings.EqualFold(to, "TO") || value == "" {
		return ErrOperand
	}
	change, err := parseChange(attribute, value)
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := j.changeAttributes(file, change); err != nil {
			return err
		}
	}
	if !allValid {
		return ErrOperand
	}
	return nil
}

// filesToSet returns the files up to the first invalid name, and whether there was none.
func (j *job) filesToSet(attribute string) (files []target, allValid bool) {
	for _, name := range j.namesToSet(attribute) {
		file, err := j.sys.devices.resolveFile(name)
		if err != nil {
			return files, false
		}
		files = append(files, file)
	}
	return files, true
}

func (j *job) namesToSet(attribute string) []string {
	list, bracketed := strings.CutPrefix(strings.TrimLeft(j.args, " \t"), "(")
	if !bracketed || attribute != "PROPERTIES" {
		return []string{j.word()}
	}
	list, j.args, _ = strings.Cut(list, ")")
	return syntax.Words(list)
}

// An attributeChange changes one of a file's attributes.
type attributeChange func(*Attributes)

func parseChange(attribute, value string) (attributeChange, error) {
	switch attribute {
	case "PROPERTIES":
		return parsePropertiesChange(value)
	case "TYPE":
		return parseTypeChange(value)
	}
	n, ok := syntax.Expression(value)
	change := map[string]attributeChange{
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

// parsePropertiesChange takes letters, among which * clears the ones before it.
func parsePropertiesChange(value string) (attributeChange, error) {
	letters := value[strings.LastIndex(value, "*")+1:]
	properties, ok := disk.ParseLetters(letters, disk.PropertyLetters)
	if !ok {
		return nil, ErrOperand
	}
	return func(a *Attributes) { a.Properties = Properties(properties) }, nil
}

func parseTypeChange(value string) (attributeChange, error) {
	fileType, ok := disk.ParseLetters(value, disk.TypeLetters)
	switch {
	case !ok:
		return nil, ErrIllegalFileType
	case len(value) > 1:
		return nil, ErrOperand
	}
	// Only the type byte changes, so that a program that was made a binary file has its
	// segments again when it is changed back.
	return func(a *Attributes) {
		block := a.encode()
		block[disk.AtType] = fileType | a.Subtype
		*a = decodeAttributes(block[:])
	}, nil
}

func (j *job) changeAttributes(file target, change attributeChange) error {
	u := j.unit(workUnit)
	attrs, err := u.openToRead(j.ctx, file)
	if err != nil {
		return err
	}
	change(&attrs)
	return u.Close(j.ctx, &attrs)
}
