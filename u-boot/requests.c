// SPDX-License-Identifier: GPL-2.0
/*
 * A boot loader's requests. Nothing here writes a one-time bit.
 *
 * Linux can guard single sectors in software, within a coarser lock of the chip. A boot
 * loader forgets everything when it starts the kernel, so it accepts only the ranges that
 * the chip itself can lock exactly.
 */

#ifdef __UBOOT__
#include <malloc.h>
#endif

#include "requests.h"

/* JESD216, "4-byte Address Instruction Table": its ID in a parameter header. */
#define MX_SFDP_4_BYTE_TABLE	0xff84
#define MX_SFDP_HEADER_LEN	8
#define MX_SFDP_HEADERS_MAX	16

static void mx_loader_reset(struct mx_loader *loader, const struct mx_loader_board *board)
{
	free(loader->memory);
	loader->memory = NULL;
	loader->part = NULL;
	memset(&loader->chip, 0, sizeof(loader->chip));
	mx_init(&loader->chip, board->port, board->buf);
}

static int mx_loader_set_up(struct mx_loader *loader, const struct mx_part *part, u32 hz)
{
	/*
	 * With no_wp the core never sets SRWD. If a board ties WP# low, SRWD would make a
	 * lock permanent, and "sf protect" gives the user no way to ask for that.
	 */
	const struct mx_board board = {
		.hz = hz, .op_clock = true, .fast_read = true, .read_back = true, .no_wp = true,
	};

	loader->memory = calloc(1, mx_memory_size(part));
	if (!loader->memory)
		return -ENOMEM;

	return mx_setup(&loader->chip, part, &board, loader->memory);
}

/* In OTP mode a program would burn the OTP area. Leave it if every part with @id has the mode. */
static void mx_leave_otp_mode_blindly(struct mx_chip *chip, const u8 *id)
{
	const struct mx_part *part;

	mx_for_each_candidate(part, id)
		if (!(part->family->features & MX_HAS_OTP))
			return;
	if (mx_next_candidate(id, NULL))
		mx_send(chip, MX_CMD_EXIT_OTP);
}

/* For a chip that is not driven in full, and that U-Boot's own code will program and erase. */
static void mx_leave_to_u_boot(struct mx_chip *chip, const u8 *id)
{
	struct mx_basic_locks locks;

	mx_basic_init(chip, id, &locks);
	if (locks.wpsel)
		mx_basic_open_units(chip, &locks);
}

/**
 * mx_loader_probe() - find out which part a chip is, and make it writable
 * @loader: zeroed, or as an earlier probe of this chip has left it
 * @board: where the chip is
 * @id: set to its JEDEC ID
 *
 * Once WPSEL is set, a chip powers up with every volatile lock set. Neither saveenv nor a
 * kernel without this driver would clear those, so the probe does.
 *
 * Return: 0 for any Macronix chip, whether or not its part is known; -ENODEV for another
 * maker's chip or none; or another error if the chip has stopped answering.
 */
int mx_loader_probe(struct mx_loader *loader, const struct mx_loader_board *board, u8 *id)
{
	const struct mx_wishes wishes = {
		board->generic ? "none" : "all", board->compatible, board->n_compatible,
	};
	struct mx_chip *chip = &loader->chip;
	const struct mx_part *part;
	int ret;

	mx_loader_reset(loader, board);
	ret = mx_find_part(chip, &wishes, false, id, &part);
	if (ret)
		return ret;

	if (!part)
		mx_leave_otp_mode_blindly(chip, id);
	ret = part ? mx_loader_set_up(loader, part, board->hz) : -EOPNOTSUPP;
	if (ret == -EOPNOTSUPP) {
		mx_leave_to_u_boot(chip, id);
		return 0;
	}
	if (!ret)
		loader->part = chip->part;

	/* A chip that stays locked can still be booted from, so a failure is only logged. */
	if (!ret && chip->protect.wpsel && !loader->has_user_locks) {
		mx_want_nothing_locked(chip);
		mx_make_ready(chip);
	}

	return ret;
}

/* Can all of the chip be reached without 4-byte mode, in which a boot ROM cannot read it? */
bool mx_loader_has_4_byte_opcodes(struct mx_loader *loader)
{
	struct mx_chip *chip = &loader->chip;
	const u8 *sfdp = chip->bus.buf, *header;
	unsigned int i;

	if (loader->part)
		return mx_addr_nbytes(loader->part) == 4;

	if (mx_read_sfdp(chip, MX_SFDP_HEADERS_MAX * MX_SFDP_HEADER_LEN) ||
	    !mx_has_signature((const __le32 *)sfdp))
		return false;

	/* Byte 6 counts the parameter headers from zero. They follow the SFDP header. */
	for (i = 1; i <= sfdp[6] + 1U && i < MX_SFDP_HEADERS_MAX; i++) {
		header = sfdp + i * MX_SFDP_HEADER_LEN;
		if ((header[7] << 8 | header[0]) == MX_SFDP_4_BYTE_TABLE)
			return true;
	}

	return false;
}

int mx_loader_write(struct mx_loader *loader, struct mx_range range, const u8 *data, u32 *done)
{
	struct mx_chip *chip = &loader->chip;
	int ret;

	*done = 0;
	ret = mx_begin_exclusive(chip);

	return ret ?: mx_end_exclusive(chip, mx_write(chip, range, data, 0, done));
}

int mx_loader_erase(struct mx_loader *loader, struct mx_range range, u64 *fail_addr)
{
	struct mx_chip *chip = &loader->chip;
	int ret = mx_begin_exclusive(chip);

	return ret ?: mx_end_exclusive(chip, mx_erase(chip, range, true, fail_addr));
}

/* After WPSEL, @range must be whole units. An unlock must also meet no SPB, which would stay. */
static int mx_check_units(struct mx_chip *chip, struct mx_range range, bool lock)
{
	struct mx_range sealed, units = mx_span(mx_unit_at(chip->part, range.start),
						mx_unit_at(chip->part, mx_end(range) - 1));
	int ret;

	if (!mx_same_range(range, units))
		return mx_refuse(chip, -EINVAL, "the chip locks whole units; nearest: %#x+%#x\n",
				 units.start, units.len);
	if (lock)
		return 0;

	ret = mx_spb_find(chip, range, &sealed);
	if (!ret && sealed.len)
		return mx_refuse(chip, -EROFS, "%#x has a lasting lock (SPB)\n", sealed.start);

	return ret;
}

/* Before WPSEL, what an unlock of @range leaves locked must be a BP level again. */
static int mx_check_level_left(struct mx_chip *chip, struct mx_range range)
{
	struct mx_range locked, opened, left;
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (ret)
		return ret;

	locked = mx_bp_range(chip, chip->protect.bp.level);
	opened = mx_intersection(range, locked);
	if (!opened.len)
		return 0;

	left = mx_without(locked, opened);
	if ((opened.start == locked.start || mx_end(opened) == mx_end(locked)) &&
	    mx_same_range(left, mx_bp_range(chip, mx_bp_level_around(chip, left, locked))))
		return 0;

	return mx_refuse(chip, -EINVAL, "no BP level is %#x+%#x without just that range\n",
			 locked.start, locked.len);
}

static int mx_protect_exactly(struct mx_loader *loader, struct mx_range range, bool lock)
{
	struct mx_chip *chip = &loader->chip;
	int ret = 0;

	/* The core itself refuses a lock that no BP level fits. */
	if (chip->protect.wpsel)
		ret = mx_check_units(chip, range, lock);
	else if (!lock)
		ret = mx_check_level_left(chip, range);
	if (ret)
		return ret;

	loader->has_user_locks |= lock && chip->protect.wpsel;

	return mx_set_locked(chip, range, lock);
}

/* Lock or unlock exactly @range in the chip, or change nothing. */
int mx_loader_protect(struct mx_loader *loader, struct mx_range range, bool lock)
{
	struct mx_chip *chip = &loader->chip;
	int ret;

	if (!range.len)
		return 0;
	/* A script may have changed TB or WPSEL with "sspi", so read the registers again. */
	mx_need_recovery(chip);
	ret = mx_begin_exclusive(chip);

	return ret ?: mx_end_exclusive(chip, mx_protect_exactly(loader, range, lock));
}

static int mx_find_any_lock(struct mx_chip *chip, struct mx_range range, bool *writable)
{
	struct mx_range sealed = {};
	u8 status;
	int ret;

	ret = mx_bp_refresh(chip, &status);
	if (!ret && chip->protect.wpsel)
		ret = mx_spb_find(chip, range, &sealed);
	*writable = !ret && !sealed.len && !mx_sectors_any(chip->protect.wanted, range);

	return ret;
}

/* Is all of @range free of locks? "sf update" asks, so that it does not stop half-way. */
int mx_loader_is_writable(struct mx_loader *loader, struct mx_range range, bool *writable)
{
	struct mx_chip *chip = &loader->chip;
	int ret;

	*writable = !range.len;
	if (!range.len)
		return 0;
	ret = mx_begin_exclusive(chip);

	return ret ?: mx_end_exclusive(chip, mx_find_any_lock(chip, range, writable));
}

int mx_loader_read_otp(struct mx_loader *loader, u64 offset, u64 len, u8 *buf)
{
	struct mx_chip *chip = &loader->chip;
	u32 size = mx_has(chip, MX_HAS_OTP) ? mx_otp_size(chip->part) : 0;
	int ret;

	if (offset > size || len > size - offset)
		return mx_refuse(chip, -EINVAL, "the OTP area has %#x bytes\n", size);
	if (!len)
		return 0;
	ret = mx_begin_exclusive(chip);
	if (ret)
		return ret;

	return mx_end_exclusive(chip, mx_otp_read(chip, (struct mx_range){ offset, len }, buf));
}

/**
 * mx_cell_to_serial() - turn the bytes of an OTP cell into a serial number
 * @cell: the bytes, with room for one more; made into a string
 * @len: the size of the cell
 *
 * A serial number is printable ASCII, up to the first unwritten or zero byte. mxnor clears
 * the top bit of the first character last, so a write that a power cut tore is not ASCII.
 *
 * Return: false if the cell holds no finished serial number.
 */
bool mx_cell_to_serial(char *cell, size_t len)
{
	size_t i;

	for (i = 0; i < len && cell[i] && (u8)cell[i] != 0xff; i++)
		if ((u8)cell[i] < ' ' || (u8)cell[i] > '~')
			return false;
	cell[i] = '\0';

	return i;
}

/* mxnor clears the multicast bit last, so neither a blank cell nor a torn one passes. */
bool mx_cell_is_mac(const u8 *cell, size_t len)
{
	return len == MX_MAC_LEN && !(cell[0] & 1) && memchr_inv(cell, 0, len);
}
