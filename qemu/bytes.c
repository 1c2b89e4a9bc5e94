// SPDX-License-Identifier: GPL-2.0
/*
 * From the single bytes of QEMU's SPI bus to the model's whole operations.
 *
 * A write is collected until the chip select rises. A read runs at its first data byte,
 * and again for each further page. The bus carries neither widths nor a clock, so every
 * command gets the widths that the chip expects, but for its opcode, which has one wire.
 */

#include "model.h"

/* A multiple of the length of every register, since a register repeats. */
#define REGISTER_BYTES	24

static bool reads_by_address(const struct sim_command *command)
{
	return command->flags & C_ARRAY || command->lane == L_SFDP;
}

static void begin_cycle(struct flash *flash, u8 first)
{
	struct flash_cycle *cycle = &flash->cycle;
	struct sim_chip *chip = &flash->chip;
	const struct sim_command *command;
	struct sim_xfer *x = &cycle->x;

	sim_advance(chip, board_now());
	*x = (struct sim_xfer){ .in = cycle->answer, .mode_bits = 0xff };
	cycle->sent_len = 0;
	cycle->answer_len = 0;
	cycle->answer_at = 0;

	cycle->boot_stream = chip->mode.boot_read;
	if (cycle->boot_stream) {
		x->data_wires = 1;
		cycle->header = 0;
		cycle->reads = true;
		return;
	}

	x->opcode = chip->mode.continuous ? chip->mode.continuous->opcode : first;
	command = chip->commands[x->opcode];
	cycle->reads = command && command->flags & C_IN;
	sim_shape(chip, x);
	x->cmd_wires = !chip->mode.continuous;

	cycle->header = x->cmd_wires + x->addr_bytes;
	/* Aspeed's controller makes a call for each dummy clock of an array read. */
	if (cycle->reads)
		cycle->header += command->flags & C_ARRAY ? x->dummy_clocks : x->dummy_clocks / 8;
}

static void take_address(struct flash_cycle *cycle)
{
	struct sim_xfer *x = &cycle->x;
	u32 at;

	for (at = x->cmd_wires; at < cycle->sent_len && at < x->cmd_wires + x->addr_bytes; at++)
		x->addr = x->addr << 8 | cycle->sent[at];
	x->addr_bytes = at - x->cmd_wires;
	if (x->dummy_clocks && at < cycle->sent_len)
		x->mode_bits = cycle->sent[at];
}

/* Faults count chip select cycles, so only the @first run of a cycle may meet one. */
static void run(struct flash *flash, bool first)
{
	struct sim_xfer x = flash->cycle.x;

	x.start = board_now();
	x.end = x.start;
	if (first)
		sim_carry(&flash->chip, &x);
	else
		sim_transfer(&flash->chip, &x);
	flash_follow(flash);
}

static void move_on(struct flash *flash, bool wraps)
{
	struct flash_cycle *cycle = &flash->cycle;
	struct sim_xfer *x = &cycle->x;

	if (cycle->boot_stream) {
		flash->chip.mode.boot_read = true;
		x->dummy_clocks += 8 * x->len;
		return;
	}

	if (!wraps)
		x->addr += x->len;
	if (flash->chip.mode.continuous)
		x->cmd_wires = 0;
}

static void fetch_answer(struct flash *flash)
{
	struct flash_cycle *cycle = &flash->cycle;
	struct sim_xfer *x = &cycle->x;
	const struct sim_command *command = flash->chip.commands[x->opcode];
	bool first = !cycle->answer_len;
	bool repeats = cycle->boot_stream || !reads_by_address(command);
	bool wraps = !repeats && flash->chip.mode.wrap && x->addr_wires == 4;

	if (first)
		take_address(cycle);
	else
		move_on(flash, repeats || wraps);

	/* To read past the page could touch a suspended block that the host never asks for. */
	if (repeats)
		x->len = REGISTER_BYTES;
	else
		x->len = wraps ? SIM_PAGE : SIM_PAGE - x->addr % SIM_PAGE;
	run(flash, first);
	cycle->answer_len = x->len;
	cycle->answer_at = 0;
}

static void collect(struct flash_cycle *cycle, u8 byte)
{
	u8 *data = cycle->sent + cycle->header;

	/* Of a program that long, only the last page counts. */
	if (cycle->sent_len == sizeof(cycle->sent)) {
		cycle->sent_len -= SIM_PAGE;
		memmove(data, data + SIM_PAGE, cycle->sent_len - cycle->header);
	}
	cycle->sent[cycle->sent_len++] = byte;
}

uint8_t flash_exchange(struct flash *flash, uint8_t byte)
{
	struct flash_cycle *cycle = &flash->cycle;

	if (!cycle->count)
		begin_cycle(flash, byte);

	if (cycle->count++ < cycle->header || !cycle->reads) {
		collect(cycle, byte);
		return 0xff;
	}

	if (cycle->answer_at == cycle->answer_len)
		fetch_answer(flash);

	return cycle->answer[cycle->answer_at++];
}

static void run_without_answer(struct flash *flash)
{
	struct flash_cycle *cycle = &flash->cycle;
	struct sim_xfer *x = &cycle->x;
	bool reads = cycle->reads;

	/* Too short for a read in continuous mode: this is how a host ends that mode. */
	if (!x->cmd_wires) {
		*x = (struct sim_xfer){ .opcode = cycle->sent[0], .cmd_wires = 1, .data_wires = 1 };
		reads = false;
	}

	take_address(cycle);
	x->in = NULL;
	x->dummy_clocks = 0;
	x->out = cycle->sent + 1 + x->addr_bytes;
	x->len = reads ? 0 : cycle->sent_len - 1 - x->addr_bytes;
	run(flash, true);
}

static void spring_trap(struct flash *flash)
{
	if (flash->trap.cuts) {
		sim_kill(&flash->chip);
		flash_follow(flash);
	} else {
		board_bite();
	}
}

void flash_deselect(struct flash *flash)
{
	struct flash_cycle *cycle = &flash->cycle;

	if (!cycle->count)
		return;

	if (!cycle->answer_len)
		run_without_answer(flash);
	cycle->count = 0;

	if (cycle->x.opcode == flash->trap.opcode && sim_nth(&flash->trap.countdown))
		spring_trap(flash);
}
