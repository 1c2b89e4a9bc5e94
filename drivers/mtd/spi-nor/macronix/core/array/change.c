// SPDX-License-Identifier: GPL-2.0
/*
 * One program or erase command, and the checks that show whether it has worked.
 *
 * SPI has no acknowledge, and a chip that has ignored a command is simply not busy. So the end
 * of the busy state proves nothing, and the driver looks at three more things:
 *
 * - The write enable latch (WEL). Write enable sets it, and the chip clears it at the end of the
 *   operation. If it is still set then, the chip has not carried the command out.
 * - The fail flag, on parts that have one. It shows cells that did not take their charge.
 * - The cells, which are read back unless the board has macronix,no-read-back. This check also
 *   shows a reset in mid-operation, which clears WEL and leaves no flag.
 */

#include "../chip.h"

/*
 * Send write enable. With @check, confirm in the status register that the chip has taken it.
 * Factory mode ends with each operation, so it is entered anew each time (MX25L51245G rev. 1.6,
 * 9-3).
 */
static int mx_enable_change(struct mx_chip *chip, bool check)
{
	int ret;

	ret = check ? mx_write_enable(chip) : mx_send(chip, MX_CMD_WRITE_ENABLE);
	if (ret)
		return ret;
	if (chip->array.factory_mode)
		return mx_send(chip, MX_CMD_FACTORY_MODE);

	return 0;
}

/**
 * mx_check_change() - read the fail flag of the program or erase that has just ended
 * @chip: the chip
 * @status: the status register after the operation
 * @program: the operation was a program. Only a success of the same kind clears a fail flag
 *	(MX25L51245G rev. 1.6, 9-37), so the other flag may be left from an earlier failure.
 * @addr: the address of the operation, for the log
 *
 * A reset in mid-operation leaves no flag, so the caller also reads the cells back.
 *
 * Return: 0, or -EIO if the chip reports a failure or the bus fails.
 */
static int mx_check_change(struct mx_chip *chip, u8 status, bool program, u32 addr)
{
	bool failed = false;
	int ret;

	if (mx_has(chip, MX_HAS_FAIL_FLAGS)) {
		ret = mx_read_checked_bit(chip, MX_CMD_READ_SECURITY, 0,
					  program ? MX_SCUR_P_FAIL : MX_SCUR_E_FAIL, &failed);
		if (ret)
			return ret;
	}
	if (failed) {
		mx_need_recovery(chip);
		mx_count(chip, program ? MX_PROGRAM_FAILURE : MX_ERASE_FAILURE);
		return mx_fail(chip, -EIO, "%s failed at %#x: the chip set its fail flag\n",
			       program ? "program" : "erase", addr);
	}

	/*
	 * If WEL is still set, the chip has not carried the command out. Clear WEL, so that no
	 * stray command can write. The caller's read-back decides whether the request has failed.
	 */
	if (status & MX_SR_WEL)
		return mx_send(chip, MX_CMD_WRITE_DISABLE);

	return 0;
}

static u32 mx_page_us(const struct mx_chip *chip)
{
	const struct mx_part *part = chip->part;

	return chip->array.factory_mode ? part->factory_page_us : part->page.typ_us;
}

/*
 * The time after which to poll a program of @len bytes first, and the longest that the program
 * may take. The datasheets give typical times for one byte and for a page, and other lengths
 * are taken to lie on the line between those.
 */
static struct mx_time mx_program_time(const struct mx_chip *chip, u32 len)
{
	const struct mx_part *part = chip->part;
	u32 page_us = mx_page_us(chip);
	struct mx_time time = { .max_us = part->page.max_us };

	time.typ_us = page_us;
	if (len < MX_PAGE_SIZE)
		time.typ_us = part->byte_us +
			      (page_us - part->byte_us) * (len - 1) / (MX_PAGE_SIZE - 1);
	time.typ_us -= min(chip->array.early_us, time.typ_us / 2);

	return time;
}

/*
 * Sleep through most of a program, and then poll. A page takes only about 250 us, so waking up
 * late would cost throughput, and polling all along would keep a processor busy.
 * chip->array.early_us adapts the sleep to this chip and to the system's wake-up latency: it
 * grows while the first poll finds the chip done, and shrinks otherwise.
 *
 * A @status of zero may come from a chip that does not answer. The caller checks for that.
 */
static int mx_wait_program(struct mx_chip *chip, u64 sent, u8 *status)
{
	int ret;

	/* Some controllers poll the status by themselves, and return only when the chip is done. */
	if (chip->bus.job.started - sent > (u64)chip->bus.job.time.typ_us * NSEC_PER_USEC / 2) {
		ret = mx_receive(chip, MX_CMD_READ_STATUS, 0, status);
		if (ret || !(*status & MX_SR_WIP))
			return ret;
	}

	mx_port_sleep(chip->port, chip->bus.job.time.typ_us);
	ret = mx_receive(chip, MX_CMD_READ_STATUS, 0, status);
	if (ret)
		return ret;
	if (!(*status & MX_SR_WIP)) {
		chip->array.early_us = min(chip->array.early_us + 1, mx_page_us(chip) / 2);
		return 0;
	}
	chip->array.early_us -= min(chip->array.early_us, 4U);

	/* The program was probably about to end, so poll once more before sleeping again. */
	ret = mx_receive(chip, MX_CMD_READ_STATUS, 0, status);
	if (ret || !(*status & MX_SR_WIP))
		return ret;

	return mx_wait(chip, status);
}

/*
 * The full check of a program: first the status and the fail flag, and then the cells. A @status
 * of zero could be an undriven line, so mx_wait() confirms it. With macronix,no-read-back, the
 * cells are read only if WEL shows that the chip has missed the command.
 */
static int mx_check_program(struct mx_chip *chip, struct mx_range range, const u8 *data, u8 status)
{
	int ret = status ? 0 : mx_wait(chip, &status);

	if (ret)
		return ret;
	mx_end_job(chip);

	ret = mx_check_change(chip, status, true, range.start);
	if (ret || (!chip->board.read_back && !(status & MX_SR_WEL)))
		return ret;

	return mx_read_back(chip, range, data);
}

/*
 * Program bytes within one page. @range is cut down to what the controller has sent.
 *
 * Data is "distinctive" if undriven data lines could not read as it; all FFh or all 00h is not.
 * Distinctive data that reads back exactly proves by itself that the chip answers and holds the
 * data. That saves two checks: of WEL after write enable, and of a status of zero. Other data
 * gets both checks. The fail flag is read in any case, because cells can read right and still
 * hold too little charge to last.
 */
int mx_program_page(struct mx_chip *chip, struct mx_range *range, const u8 *data)
{
	bool distinctive = chip->board.read_back && !mx_could_be_idle_lines(data, range->len);
	struct mx_op op = chip->modes.program;
	bool exact = false;
	u8 status;
	u64 sent;
	int ret;

	ret = mx_enable_change(chip, !distinctive);
	if (ret)
		return ret;

	op.addr = range->start;
	op.len = range->len;
	op.buf = (void *)data;
	sent = mx_now(chip);
	ret = mx_transfer(chip, &op);
	range->len = op.len;
	mx_start_job(chip, mx_program_time(chip, range->len));
	if (ret)
		return ret;

	ret = mx_wait_program(chip, sent, &status);
	if (ret)
		return ret;
	mx_note_time(chip, true, range->start, mx_page_us(chip));
	if (!distinctive)
		return mx_check_program(chip, *range, data, status);

	/* The controller may have sent only the start of the data, so test that part again. */
	if (!(status & MX_SR_WEL) && !mx_could_be_idle_lines(data, range->len))
		ret = mx_reads_back_exactly(chip, *range, data, &exact);
	if (ret)
		return ret;
	if (exact) {
		mx_end_job(chip);
		return mx_check_change(chip, status, true, range->start);
	}

	/*
	 * No exact match, which is no error yet: a program over unerased cells leaves extra zero
	 * bits, and mx_read_back() accepts those. But write enable was not checked, so the chip
	 * may have ignored the program, and a read that the chip misses can give all zeros and
	 * pass. So read back twice: once in mx_check_program(), and once more here.
	 */
	ret = mx_check_program(chip, *range, data, status);

	return ret ? ret : mx_read_back(chip, *range, data);
}

static const enum mx_cmd mx_erase_cmds[MX_ERASE_KINDS] = {
	[MX_ERASE_4K] = MX_CMD_ERASE_4K,
	[MX_ERASE_32K] = MX_CMD_ERASE_32K,
	[MX_ERASE_64K] = MX_CMD_ERASE_64K,
	[MX_ERASE_CHIP] = MX_CMD_ERASE_CHIP,
};

static struct mx_time mx_erase_time(const struct mx_chip *chip, enum mx_erase_kind kind)
{
	struct mx_time time = chip->part->erase[kind];

	if (chip->array.factory_mode)
		time.typ_us = chip->part->factory_erase_us[kind];

	return time;
}

/*
 * The erase command to start @rest with: the largest one that fits, unless smaller commands
 * would erase the same block sooner. On KH25L25645G, for example, two erases of 32 KiB are
 * quicker than one of 64 KiB.
 */
enum mx_erase_kind mx_best_erase(const struct mx_chip *chip, struct mx_range rest,
				 enum mx_erase_kind largest)
{
	enum mx_erase_kind kind, best = MX_ERASE_4K;

	for (kind = MX_ERASE_32K; kind <= largest; kind++) {
		u32 size = mx_erase_size(chip->part, kind);
		u64 pieces = size / mx_erase_size(chip->part, best);

		if (!chip->bus.commands[mx_erase_cmds[kind]] ||
		    !IS_ALIGNED(rest.start, size) || size > rest.len || pieces == 1)
			continue;
		if (mx_erase_time(chip, kind).typ_us <= pieces * mx_erase_time(chip, best).typ_us)
			best = kind;
	}

	return best;
}

/*
 * Wait for the erase command to end, and let readers in meanwhile. @status is set to the status
 * register afterwards.
 *
 * Readers may not suspend a chip erase, since MX25L51245G rev. 1.6 allows "all" erases in 9-41,
 * but names only sectors and blocks in 9-40. Nor can anything be suspended in factory mode
 * (9-3).
 */
static int mx_await_erase(struct mx_chip *chip, enum mx_erase_kind kind, u8 *status)
{
	struct mx_array *array = &chip->array;
	int ret;

	array->resumed = chip->bus.job.started;
	if (mx_has(chip, MX_HAS_SUSPEND) && kind != MX_ERASE_CHIP && !array->factory_mode)
		array->phase = MX_ERASE_SHARED;
	else
		array->phase = MX_ERASE_EXCLUSIVE;

	do {
		mx_port_share(chip->port, mx_poll_delay(chip));
		ret = mx_poll_erase(chip, status);
	} while (!ret && *status & MX_SR_WIP);

	array->phase = MX_NO_ERASE;

	return ret;
}

/**
 * mx_erase_block() - run one erase command to its end
 * @chip: the chip
 * @kind: the size of the erase
 * @addr: the start of the block
 * @state: the MXNOR_STATE_* bits, which mx_get_state() gives while the chip is busy
 * @missed: set if the chip seems not to have heard the command
 *
 * Return: 0 unless the chip or the bus reports a failure. The caller reads the block back.
 */
int mx_erase_block(struct mx_chip *chip, enum mx_erase_kind kind, u32 addr, u32 state,
		   bool *missed)
{
	u8 status;
	int ret;

	ret = mx_enable_change(chip, true);
	if (ret)
		return ret;

	ret = mx_send_with(chip, mx_erase_cmds[kind], addr, NULL);
	mx_start_job(chip, mx_erase_time(chip, kind));
	if (ret)
		return ret;

	chip->array.block = (struct mx_range){ addr, mx_erase_size(chip->part, kind) };
	chip->array.state = state;
	ret = mx_await_erase(chip, kind, &status);
	if (ret)
		return ret;

	mx_note_time(chip, false, addr, chip->bus.job.time.typ_us);
	*missed = status & MX_SR_WEL;

	return mx_check_change(chip, status, false, addr);
}

/* A panic has stopped the erasing task for good. The next recovery waits for the erase. */
void mx_forget_erase(struct mx_chip *chip)
{
	chip->array.phase = MX_NO_ERASE;
}

/* The chip leaves factory mode after each operation, so only the driver remembers this setting. */
void mx_set_factory_mode(struct mx_chip *chip, bool on)
{
	if (on && !chip->array.factory_mode)
		mx_warn(chip, "factory mode is on until it is turned off, or until unbind\n");
	chip->array.factory_mode = on;
}
