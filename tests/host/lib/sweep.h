/* SPDX-License-Identifier: GPL-2.0 */
/* Trying every kind of fault at every transfer of one operation. */
#ifndef SWEEP_H
#define SWEEP_H

#include "test.h"

struct scenario {
	const char *spec;
	void (*prepare)(void);
	int (*run)(void);
	bool (*done)(void);
	unsigned int one_time[2];	/* the one-time opcodes that it may send */
	bool blind;			/* a fault may make it search for the chip */
	bool only_reads;		/* it may not even try to program */
	bool undone_by_reset;		/* and the driver cannot do it again by itself */
};

/* @chip is where the scenario's functions look for the chip. */
void sweep(const struct scenario *scenario, struct chip **chip);
bool faults_can_be_told(void);

#endif
