/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a boot loader asks of a chip, in terms of the driver's core. There is no U-Boot in
 * requests.c, so the host's tests run it against the chip model.
 *
 * Functions return 0 or a negative errno, and log the cause. Callers check that a range of
 * the array lies in the chip.
 */
#ifndef __MACRONIX_NOR_REQUESTS_H
#define __MACRONIX_NOR_REQUESTS_H

#include "core/basic/basic.h"
#include "core/core.h"

#define MX_MAC_LEN	6

/**
 * struct mx_loader - one chip, as a boot loader drives it. It outlasts repeated probes.
 * @chip: the core's state
 * @part: what the chip is driven as; NULL if it is left to U-Boot's own code
 * @memory: what the core has asked for
 * @has_user_locks: the user has set a volatile lock, which a new probe must not clear
 */
struct mx_loader {
	struct mx_chip chip;
	const struct mx_part *part;
	void *memory;
	bool has_user_locks;
};

/**
 * struct mx_loader_board - what the boot loader knows before the probe
 * @port: the way to the chip
 * @buf: MX_BUFFER_SIZE bytes that suit the controller
 * @hz: the board's clock, or 0 if it names none
 * @compatible: the strings of the node's compatible property
 * @n_compatible: how many those are
 * @generic: the board wants no part to be driven in full
 */
struct mx_loader_board {
	struct mx_port *port;
	u8 *buf;
	u32 hz;
	const char *const *compatible;
	unsigned int n_compatible;
	bool generic;
};

int mx_loader_probe(struct mx_loader *loader, const struct mx_loader_board *board, u8 *id);
bool mx_loader_has_4_byte_opcodes(struct mx_loader *loader);

/* The rest is for a known part. */
int mx_loader_write(struct mx_loader *loader, struct mx_range range, const u8 *data, u32 *done);
int mx_loader_erase(struct mx_loader *loader, struct mx_range range, u64 *fail_addr);
int mx_loader_protect(struct mx_loader *loader, struct mx_range range, bool lock);
int mx_loader_is_writable(struct mx_loader *loader, struct mx_range range, bool *writable);
int mx_loader_read_otp(struct mx_loader *loader, u64 offset, u64 len, u8 *buf);

bool mx_cell_to_serial(char *cell, size_t len);
bool mx_cell_is_mac(const u8 *cell, size_t len);

#endif
