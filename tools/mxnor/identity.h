/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MXNOR_IDENTITY_H
#define MXNOR_IDENTITY_H

const char *part_alias(const char *name);
unsigned int part_fast_boot_clocks(const char *name);
void print_identity(const char *dir);

#endif
