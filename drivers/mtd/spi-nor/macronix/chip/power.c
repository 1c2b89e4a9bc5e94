// SPDX-License-Identifier: GPL-2.0
/* Deep power-down. */

#include "chip.h"

#define MX_POWER_DOWN_US	10

int mx_power_down(struct mx_chip *chip)
{
	int ret;

	/* First, since the chip may hear a command that the controller reports as failed. */
	mx_set_state(chip, MX_ASLEEP);
	ret = mx_send(chip, MX_CMD_POWER_DOWN);
	mx_sleep(MX_POWER_DOWN_US);

	return ret;
}

static bool mx_shows_its_id(struct mx_chip *chip)
{
	const u8 *wanted = chip->plan.part->id;
	struct spi_nor *nor = chip->plan.nor;
	u8 id[MX_ID_LEN];

	if (!mx_blind_receive(nor, MX_CMD_READ_ID, id) && !memcmp(id, wanted, MX_ID_LEN))
		return true;

	return mx_search(nor, id) && !memcmp(id, wanted, MX_ID_LEN);
}

/* From MX_ASLEEP to MX_IDLE. After system sleep, another master may have had the chip. */
int mx_wake(struct mx_chip *chip)
{
	int ret;

	ret = mx_send(chip, MX_CMD_WAKE);
	mx_sleep(mx_family(chip)->wake_us);
	if (ret)
		return ret;
	if (!mx_shows_its_id(chip))
		return mx_fail(chip, -EIO, "the chip does not answer with its ID\n");

	mx_set_state(chip, MX_IDLE);

	return 0;
}
