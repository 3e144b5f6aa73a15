package udos

import (
	"fmt"
	"strconv"
)

var errorCommand = command{
	name:    "ERROR",
	usage:   "ERROR [CODE|*]",
	summary: "Explain a completion code, or all of them.",
	run:     (*job).explainError,
}

// errorUsage is what the original's ERROR shows when it is given no code.
const errorUsage = `      ERROR [error_code|*]



DESCRIPTION

Prints the meaning of error_code when returned by  OS or a device as a
completion code.  If the optional argument is '*', all error code
meanings are displayed.  If the argument is omitted, this description
of the ERROR command is printed.



EXAMPLE

      ERROR C4

       prints 'C4: SECTOR ADDRESS ERROR' on the console display.`

func (j *job) explainError() error {
	switch word := j.word(); word {
	case "":
		j.say("%s", errorUsage)
	case "*":
		for code, message := range messages {
			if message != "" {
				j.say("%s", explanation(Error(code)))
			}
		}
	default:
		code, err := strconv.ParseUint(word, 16, 8)
		if err != nil || messages[code] == "" {
			return j.refuse(ErrOperand, "Unknown completion code")
		}
		j.say("%s", explanation(Error(code)))
	}
	return nil
}

// explanation returns ERROR's line for a code. For two codes the original's ERROR
// differs from the interpreter's own message.
func explanation(code Error) string {
	switch code {
	case ErrInvalidUnit:
		return "42: INVALID UNIT"
	case ErrInsufficientMemory:
		return "4A :INSUFFICIENT MEMORY"
	}
	return fmt.Sprintf("%02X: %v", byte(code), code)
}

var errorsCommand = command{
	name:    "ERRORS",
	usage:   "ERRORS",
	summary: "Count the disk errors since the start.",
	run:     (*job).countErrors,
}

func (j *job) countErrors() error {
	faults := j.sys.floppy.faults
	j.say("THE FOLLOWING RECOVERABLE ERRORS HAVE OCCURRED\nSINCE SYSTEM RESTART")
	j.say("%04X SEEK ERRORS", faults.seek)
	j.say("%04X SECTOR ADDRESS ERRORS", faults.sector)
	j.say("%04X DATA TRANSFER ERRORS", faults.transfer)
	return nil
}
