/* SPDX-License-Identifier: GPL-2.0 */
/*
 * mxnor: write, protect and provision Macronix SPI NOR flash.
 *
 *   command line, board file, backup -> wanted board   \
 *                                                        plan -> judge -> run -> observe, compare
 *   back end                         -> observed board /
 *
 * The folders, from the top down. A file calls only into its own folder and those below it.
 *
 *   cli/      the commands, which each state a wanted board; the output and the record
 *   run/      observing a chip, and taking the steps of a plan
 *   files/    board files, images, backups, the journal, the ledger, passwords
 *   backend/  the kernel's driver, or the driver's core on spidev
 *   plan/     boards as values; the plan, the judge and the comparison. No I/O.
 *   base/     failures, memory and numbers
 */
#ifndef MXNOR_H
#define MXNOR_H

#include "backend/flash.h"

/* Opens the chip behind @spidev or, if that is NULL, the one that @device names. */
typedef struct flash *open_flash_fn(const char *device, const struct spidev_settings *spidev,
				    enum access access);

/* Run one command, and release all that it took. The tests pass a chip model as @open_flash. */
enum exit_code run_command(int argc, char **argv, open_flash_fn *open_flash);

#endif
