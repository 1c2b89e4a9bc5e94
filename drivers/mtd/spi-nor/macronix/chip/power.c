// SPDX-License-Identifier: GPL-2.0
/* Deep power-down. */

#include "chip.h"

#define MX_POWER_DOWN_US	10
#define MX_WAKE_RETRY_US	100000

int mx_power_down(struct mx_chip *chip)
{
	int ret;

	if (!mx_has(chip, MX_HAS_POWER_DOWN))
		return 0;

	/* First, since the chip may hear a command that the controller reports as failed. */
	mx_set_state(chip, MX_ASLEEP);
	ret = mx_send(chip, MX_CMD_POWER_DOWN);
	mx_sleep(MX_POWER_DOWN_US);

	return ret;
}

/* After a loss of power, fast boot takes the first command, and must get a whole byte. */
static int mx_send_wake(struct mx_chip *chip)
{
	u8 legacy_id;

	if (chip->fast_boot && mx_has(chip, MX_HAS_LONG_WAKE))
		return mx_receive(chip, MX_CMD_LONG_WAKE, 0, &legacy_id);
	if (!mx_has(chip, MX_HAS_POWER_DOWN))
		return 0;

	return mx_send(chip, MX_CMD_WAKE);
}

/* After system sleep, another master may have left the chip in any state. */
static bool mx_find_again(struct mx_chip *chip)
{
	struct spi_nor *nor = chip->plan.nor;
	u8 id[MX_ID_LEN];

	if (!mx_ask_again(nor, id) && (mx_is_foreign(nor, id) || !mx_search(nor, id)))
		return false;

	return !memcmp(id, chip->plan.part->id, MX_ID_LEN);
}

/* From MX_ASLEEP to MX_IDLE. */
int mx_wake(struct mx_chip *chip)
{
	ktime_t start = ktime_get();
	bool awake;
	int ret;

	for (;;) {
		ret = mx_send_wake(chip);
		mx_sleep(mx_family(chip)->wake_us);
		if (ret)
			return ret;

		ret = mx_shows_id(chip, &awake);
		if (ret)
			return ret;
		if (awake || mx_find_again(chip))
			break;

		if (ktime_us_delta(ktime_get(), start) > MX_SILENCE_US)
			return mx_fail_silent(chip);
		mx_sleep(MX_WAKE_RETRY_US);
	}
	mx_set_state(chip, MX_IDLE);

	return 0;
}
