// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an ID out of a chip that someone left in another state.
 *
 * Nothing here resets it: a reset would ruin a program or erase in progress,
 * and undo a boot loader's freeze of the SPBs. A failed transfer is ignored,
 * since the ID that is read after each step shows whether it helped.
 */

#include <linux/gpio/consumer.h>

#include "chip.h"

/* The worst of all parts, as these apply before the part is known. */
#define MX_ANY_WAKE_US		100
#define MX_ANY_BUSY_MS		675000
#define MX_ANY_RESET_MS		1125
#define MX_BLIND_POLL_US	10000

/* Read the ID, and say whether one of our parts has it. */
static bool mx_shows_our_id(struct spi_nor *nor, u8 *id)
{
	return !mx_blind_receive(nor, MX_CMD_READ_ID, id) && mx_next_candidate(id, NULL);
}

static void mx_blind_wake(struct spi_nor *nor, bool qpi)
{
	mx_blind_send(nor, qpi ? MX_CMD_QPI_WAKE : MX_CMD_WAKE);
	mx_sleep(MX_ANY_WAKE_US);
}

static void mx_blind_end_continuous(struct spi_nor *nor, bool qpi)
{
	mx_blind_send(nor, qpi ? MX_CMD_QPI_END_CONTINUOUS : MX_CMD_END_CONTINUOUS);
}

static bool mx_blind_busy(struct spi_nor *nor, bool qpi)
{
	u8 value;

	if (mx_blind_receive(nor, qpi ? MX_CMD_QPI_READ_STATUS : MX_CMD_READ_STATUS, &value))
		return false;
	if (!(value & SR_WIP))
		return false;
	if (value != 0xff && !qpi)
		return true;

	/*
	 * Undriven lines can read like that too: FFh on one wire, and any two
	 * equal nibbles on four. They would also set this reserved bit.
	 */
	if (mx_blind_receive(nor, qpi ? MX_CMD_QPI_READ_SECURITY : MX_CMD_READ_SECURITY, &value))
		return false;

	return !(value & MX_SCUR_RESERVED);
}

void mx_blind_wait(struct spi_nor *nor, bool qpi)
{
	ktime_t start = ktime_get();

	do {
		mx_sleep(MX_BLIND_POLL_US);
	} while (mx_blind_busy(nor, qpi) && !mx_killed_since(start) &&
		 ktime_ms_delta(ktime_get(), start) < MX_ANY_BUSY_MS);
}

static void mx_blind_wait_if_busy(struct spi_nor *nor, bool qpi)
{
	if (!mx_blind_busy(nor, qpi))
		return;

	dev_info(nor->dev, "waiting for a running program or erase\n");
	mx_blind_wait(nor, qpi);
}

static void mx_blind_write_disable(struct spi_nor *nor, bool qpi)
{
	mx_blind_send(nor, MX_CMD_WRITE_DISABLE);
}

static void mx_blind_leave_qpi(struct spi_nor *nor, bool qpi)
{
	mx_blind_wake(nor, qpi);
	mx_blind_wait_if_busy(nor, qpi);
	mx_blind_send(nor, MX_CMD_QPI_EXIT);
}

/* The core pulses RESET#, then waits 1 ms; an aborted chip erase needs a second. */
static void mx_blind_wait_reset(struct spi_nor *nor, bool qpi)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), MX_ANY_RESET_MS);
	u8 id[MX_ID_LEN];

	if (gpiod_count(nor->dev, "reset") <= 0)
		return;

	while (!mx_shows_our_id(nor, id) && ktime_before(ktime_get(), deadline))
		mx_sleep(MX_BLIND_POLL_US);
}

bool mx_can_send_qpi(struct spi_nor *nor)
{
	return mx_can_send(nor, NULL, &mx_commands[MX_CMD_QPI_EXIT]);
}

/* The first command after a reset was swallowed, so ask again. */
bool mx_ask_again(struct spi_nor *nor, u8 *id)
{
	if (!mx_shows_our_id(nor, id))
		return false;

	dev_info(nor->dev, "found with a read pending (fast boot or continuous read)\n");

	return true;
}

/*
 * Is @id, just read, the true ID of a chip that is none of ours? One of ours in
 * continuous read mode gives the same bytes each time too, but it gives array
 * data for SFDP as well, where another chip gives the signature or nothing.
 */
bool mx_is_foreign(struct spi_nor *nor, const u8 *id)
{
	u8 again[MX_ID_LEN];
	__le32 sfdp;

	if (mx_looks_undriven(id, MX_ID_LEN))
		return false;
	if (mx_blind_receive(nor, MX_CMD_READ_ID, again) || memcmp(id, again, MX_ID_LEN))
		return false;
	if (mx_blind_receive(nor, MX_CMD_READ_SFDP, &sfdp))
		return true;

	return le32_to_cpu(sfdp) == MX_SFDP_SIGNATURE || mx_looks_undriven(&sfdp, sizeof(sfdp));
}

/*
 * Try the harmless steps until one of our IDs shows, and give it in @id. Every
 * part knows the first, so a sleeping MX25L512E hears no command that it lacks.
 */
bool mx_search(struct spi_nor *nor, u8 *id)
{
	static const struct {
		void (*run)(struct spi_nor *nor, bool qpi);
		bool qpi;
		const char *state;
	} steps[] = {
		{ mx_blind_wake, false, "in deep power-down" },
		{ mx_blind_end_continuous, false, "in continuous read mode" },
		/* Or array data could pass for a busy status. */
		{ mx_blind_end_continuous, true, "in continuous read mode" },
		{ mx_blind_wait_if_busy, false, "busy" },
		{ mx_blind_write_disable, false, "in continuous program mode" },
		{ mx_blind_leave_qpi, true, "in QPI mode" },
		{ mx_blind_wait_reset, false, "recovering from a reset" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		if (steps[i].qpi && !mx_can_send_qpi(nor))
			continue;

		steps[i].run(nor, steps[i].qpi);
		if (mx_shows_our_id(nor, id)) {
			dev_info(nor->dev, "found %s\n", steps[i].state);
			return true;
		}
	}

	return false;
}
