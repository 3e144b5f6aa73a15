/* Runs the memory image on standard input on libz80ex until it halts. Prints the
   nanoseconds, the T-states, and a checksum of memory. For BenchmarkAgainstZ80ex. */
#include <stdio.h>
#include <time.h>
#include <z80ex/z80ex.h>

static Z80EX_BYTE mem[65536];

static Z80EX_BYTE peek(Z80EX_CONTEXT *c, Z80EX_WORD a, int m1, void *u) { return mem[a]; }
static void poke(Z80EX_CONTEXT *c, Z80EX_WORD a, Z80EX_BYTE v, void *u) { mem[a] = v; }
static Z80EX_BYTE in(Z80EX_CONTEXT *c, Z80EX_WORD p, void *u) { return 0xFF; }
static void out(Z80EX_CONTEXT *c, Z80EX_WORD p, Z80EX_BYTE v, void *u) {}
static Z80EX_BYTE vector(Z80EX_CONTEXT *c, void *u) { return 0xFF; }

int main(void) {
	if (fread(mem, 1, sizeof mem, stdin) != sizeof mem) return 1;
	Z80EX_CONTEXT *cpu = z80ex_create(peek, 0, poke, 0, in, 0, out, 0, vector, 0);
	struct timespec start, end;
	unsigned long long t = 0;
	clock_gettime(CLOCK_MONOTONIC, &start);
	/* Asking after every instruction would slow it unfairly. A HALT costs 4 a step. */
	while (!z80ex_doing_halt(cpu))
		for (int i = 0; i < 1000; i++) t += z80ex_step(cpu);
	clock_gettime(CLOCK_MONOTONIC, &end);
	unsigned sum = 0;
	for (int i = 0; i < 65536; i++) sum = sum * 31 + mem[i];
	printf("%lld %llu %u\n", (end.tv_sec - start.tv_sec) * 1000000000LL + end.tv_nsec - start.tv_nsec, t, sum);
	return 0;
}
