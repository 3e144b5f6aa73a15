package pcos

import (
	"errors"
	"strconv"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/cmdline"
)

// A value is a parameter that a program passes to a command, with call 77 or with
// [System.Call]. Unlike one that is typed, it may be a variable, in which the
// command can leave a result.
type value struct {
	cmdline.Param // a text is always Quoted

	// set, if not nil, changes the variable. A number is given in decimal digits.
	set func(string)

	// entry, if not 0, says where the value lies in the calling program's memory.
	entry uint32

	// isFloat marks BASIC's single and double numbers, which only machine code can read.
	isFloat bool
}

func (v value) setNumber(n int) { v.set(strconv.Itoa(int(uint16(n)))) }

// fitted cuts a text to a length, or fills it up with blanks.
func fitted(text string, length int) string {
	codes := []rune(text)
	if len(codes) >= length {
		return string(codes[:length])
	}
	return text + strings.Repeat(" ", length-len(codes))
}

// typedForm returns values as they would be typed after a command's name.
func typedForm(values []value) (string, error) {
	var text strings.Builder
	separator := " "
	for _, v := range values {
		text.WriteString(separator)
		isOption := separator == " " && len(v.Text) > 1 && v.Text[0] == '%' && !strings.ContainsAny(v.Text, " \t,")
		switch {
		case v.isFloat:
			return "", inParameter(v.Param, ErrDataType)
		case isOption || !v.Quoted:
			text.WriteString(v.Text)
		case !strings.Contains(v.Text, `"`):
			text.WriteString(`"` + v.Text + `"`)
		case !strings.Contains(v.Text, "'"):
			text.WriteString("'" + v.Text + "'")
		default:
			return "", inParameter(v.Param, ErrParameter)
		}
		if !isOption {
			separator = ","
		}
	}
	return text.String(), nil
}

// typedValues returns the parameters in the text after a program's name. To a
// program, an option such as %n is a text like any other.
func (s *System) typedValues(text string) ([]value, error) {
	// A parameter is put in front, since options are recognised only before the first.
	most := s.release.Syntax.MaxParams
	args, err := cmdline.Syntax{MaxParams: most + 1}.Parse("first," + text)
	if bad, ok := errors.AsType[*cmdline.ParamError](err); ok {
		bad.Position--
		return nil, syntaxError(bad)
	}
	if len(args.Redirections) > 0 {
		return nil, syserr.Explainedf(ErrDevice, "a program needs a blank before %s", args.Redirections[0])
	}
	var values []value
	for _, p := range args.Params[1:] {
		p.Position--
		values = append(values, value{Param: p})
	}
	return values, nil
}
