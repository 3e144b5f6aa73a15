package repl

import (
	"reflect"
	"syscall"
)

// useHugePages has the heap's next 4 MB faulted in as two pages and not a thousand.
// In a virtual machine, those faults can take longer than all the work on a disk.
//
// The heap grows in aligned steps, and only a step that nothing has touched can
// get huge pages. So this uses up the present one, and advises the kernel on the
// next. If the runtime ever grows otherwise, the advice merely has no effect.
func useHugePages() {
	const step, page = 4 << 20, 8 << 10
	// allocate returns the end of fresh memory, which the runtime need not clear.
	allocate := func(size uintptr) uintptr { return reflect.ValueOf(make([]byte, size)).Pointer() + size }
	top := allocate(8 * page) // too large to fit a gap
	next := allocate(step-top%step+page) &^ (step - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, next, step, syscall.MADV_HUGEPAGE)
}
