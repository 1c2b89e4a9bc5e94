/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the benchmark is written with. It measures stock and ours side by side,
 * in guest time, and judges no figure; a case fails only if data is wrong.
 */
#ifndef BENCH_H
#define BENCH_H

#include <math.h>
#include <sys/param.h>

#include "test.h"

#define WORK		(256 * K)
#define NONE		NAN
#define NEVER_ENDS	INFINITY
#define OUT_OF_SPEC	-1
/* As the limit of a row: the ratio is then to stock's figure. */
#define STOCK		-2

struct figure {
	double value, cpu;
};

/* What a measure works on, and whether the stock driver has it. */
extern struct chip *chip;
extern bool stock;

typedef struct figure (*measure_fn)(void);

void start(void);
struct figure seconds(void);
struct figure milliseconds(void);
struct figure rate(uint32_t bytes);
void row(const char *what, const char *variant, const char *spec, measure_fn measure, double best);
void row_of_ours(const char *what, const char *variant, const char *spec, measure_fn measure);
void fs_prepare(enum fs fs);

uint32_t work_size(void);
struct figure read_rate(void);
struct figure small_read_rate(void);
struct figure program_rate(void);
struct figure erase_time(void);
struct figure probe_time(void);

#endif
