// SPDX-License-Identifier: GPL-2.0
/* What all back ends share: describing the chip, and turning an errno into advice. */

#include "flash.h"

static const char *where_to_look(const struct flash *flash)
{
	return flash->hw.external ? "check the wiring, and try a lower --clock" :
				    "the kernel log has the cause";
}

/* The judge foresees most refusals. These are the ones that only the chip or the driver knows. */
void flash_fail(const struct flash *flash, unsigned int cmd, int error)
{
	bool spbs = cmd == MXNOR_SET_SPB || cmd == MXNOR_CLEAR_SPBS;

	switch (error) {
	case EPERM:
		stop(EXIT_PERMISSION, "this needs CAP_SYS_RAWIO; run it as root");
	case EOPNOTSUPP:
		stop(EXIT_UNSUPPORTED, "%s on this board cannot do that; see 'mxnor info %s'",
		     flash->hw.name, flash->hw.device);
	case ERANGE:
		stop(EXIT_UNSUPPORTED, "factory mode needs 3.0 V, and this board supplies less");
	case EROFS:
		stop(EXIT_STATE, "%s", spbs ? "the SPBs are frozen; see 'mxnor info'" :
		     "SRWD locks the status register; drive WP# high first");
	case EEXIST:
		stop(EXIT_STATE, "another password is stored but not sealed; rerun with that one");
	case EBUSY:
		if (cmd == MXNOR_SET_TB)
			stop(EXIT_STATE, "TB would move the present lock; run 'mxnor open' first");
		if (cmd == MXNOR_SET_SRWD)
			stop(EXIT_STATE, "SRWD would lock the dummy cycles; take %s off the board",
			     "macronix,set-dummy-cycles and macronix,dtr-read");
		break;
	case EKEYREJECTED:
		stop(EXIT_PASSWORD, "wrong password; use the one that this chip was sealed with");
	case ENODEV:
		stop(EXIT_NO_DEVICE, "the driver was unbound from %s; bind it again",
		     flash->hw.device);
	}

	stop(EXIT_CHIP, "%s: %s; %s", flash->hw.device, strerror(error), where_to_look(flash));
}

void flash_request(struct flash *flash, unsigned int cmd, void *arg)
{
	int error = flash->ops->request(flash, cmd, arg);

	if (error)
		flash_fail(flash, cmd, error);
}

void flash_request_range(struct flash *flash, unsigned int cmd, struct mx_range range)
{
	flash_request(flash, cmd, &(struct mxnor_range){ range.start, range.len });
}

/* @error is the result of a read, program or erase of the array. */
void flash_check(const struct flash *flash, const char *verb, struct mx_range range, int error)
{
	if (error == EPERM || error == ENODEV)
		flash_fail(flash, 0, error);
	if (error)
		stop(EXIT_CHIP, "cannot %s %s: %s; %s", verb, describe_range(&flash->hw, range),
		     strerror(error), where_to_look(flash));
}

void flash_read(struct flash *flash, struct mx_range range, u8 *data, bool by_chip)
{
	flash_check(flash, "read", range, flash->ops->read(flash, range, data, by_chip));
}

/* Fill in what the driver says of a chip at the full level. @part is NULL to go by its name. */
void flash_describe(struct flash *flash, const struct mx_part *part)
{
	struct hardware *hw = &flash->hw;
	struct mxnor_info info;

	flash_request(flash, MXNOR_GET_INFO, &info);
	hw->name = format_text("%.*s", MXNOR_NAME_LEN, info.part);
	hw->part = part ?: part_named(hw->name);
	if (!hw->part)
		stop(EXIT_UNSUPPORTED, "this mxnor is too old to know the part %s", hw->name);
	hw->size = info.size;
	hw->features = info.features;
	if (info.features & MXNOR_FEATURE_OTP)
		hw->otp_size = min_t(u32, hw->part->family->otp.regions[0].range.len, OTP_MAX);
	if (!flash->window.len)
		flash->window = whole_chip(hw);
}

void flash_need_full_level(const struct flash *flash)
{
	if (flash->hw.basic)
		stop(EXIT_UNSUPPORTED,
		     "%s is at the basic level, and this needs the full level. If 'mxnor identify' finds your part, name it in the node's compatible or in spi_nor.macronix_parts",
		     flash->hw.device);
}
