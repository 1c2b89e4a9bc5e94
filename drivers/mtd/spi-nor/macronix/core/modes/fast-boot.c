// SPDX-License-Identifier: GPL-2.0
/*
 * The fast boot register, which makes the chip stream the array after a reset, without a command
 * (MX25L51245G rev. 1.6, 9-26).
 */

#include "../chip.h"

/*
 * The register has read as zero, which is a valid setting with fast boot on. But QEMU's m25p80
 * answers zero to every command that it does not know. It does so for the legacy ID too, which
 * is never zero on a real chip.
 */
static int mx_zero_is_real(struct mx_chip *chip, bool *real)
{
	__le16 legacy_id;
	int ret;

	*real = true;
	if (!mx_has(chip, MX_HAS_LEGACY_ID))
		return 0;

	ret = mx_read_checked(chip, MX_CMD_READ_LEGACY_ID, 0, &legacy_id);
	if (ret)
		return ret;
	*real = legacy_id != 0;

	return 0;
}

int mx_fast_boot_get(struct mx_chip *chip, u32 *value)
{
	__le32 bytes = 0;
	int ret;

	ret = mx_read_checked(chip, MX_CMD_READ_FAST_BOOT, 0, &bytes);
	if (ret)
		return ret;

	*value = le32_to_cpu(bytes);
	if (!*value)
		return mx_zero_is_real(chip, &chip->modes.fast_boot);

	chip->modes.fast_boot = !(*value & MXNOR_FAST_BOOT_OFF);

	return 0;
}

int mx_fast_boot_set(struct mx_chip *chip, u32 value)
{
	__le32 bytes = cpu_to_le32(value);
	u32 now;
	int ret;

	ret = mx_fast_boot_get(chip, &now);
	if (ret)
		return ret;
	if (now == value)
		return 0;

	/* If the write fails half-way, fast boot may be on. */
	chip->modes.fast_boot = true;

	/* Like the array, the register needs an erase to set a bit. */
	if (value & ~now) {
		ret = mx_modify(chip, MX_CMD_ERASE_FAST_BOOT, 0, NULL);
		if (ret)
			return ret;
	}
	if (value != U32_MAX) {
		ret = mx_modify(chip, MX_CMD_WRITE_FAST_BOOT, 0, &bytes);
		if (ret)
			return ret;
	}

	ret = mx_fast_boot_get(chip, &now);
	if (ret)
		return ret;
	if (now != value)
		return mx_fail(chip, -EIO, "the fast boot register reads %#x\n", now);

	return 0;
}
