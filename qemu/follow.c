// SPDX-License-Identifier: GPL-2.0
/* Passes on to the board what happens in the chip: stored data, violations, loss of power. */

#include "model.h"

void flash_mark_dirty(struct flash *flash, u32 addr, u32 len)
{
	flash->dirty_start = flash->dirty_end ? min(flash->dirty_start, addr) : addr;
	flash->dirty_end = max(flash->dirty_end, addr + len);
}

static void store(struct flash *flash)
{
	g_autofree char *cause = flash_save_state(flash);
	u8 cells[SZ_64K];
	u32 at, len;

	if (cause)
		g_error("%s", cause);

	for (at = flash->dirty_start; at < flash->dirty_end; at += len) {
		len = min_t(u32, flash->dirty_end - at, sizeof(cells));
		sim_array_read(&flash->chip.array, at, cells, len);
		board_store(flash->board, at, cells, len);
	}
	flash->dirty_end = 0;
}

/* Must be called after every call into the model. */
void flash_follow(struct flash *flash)
{
	struct sim_chip *chip = &flash->chip;
	const struct sim_job *job = &chip->job;
	bool dies = chip->dead && !flash->dead;

	if (chip->counts.violations > flash->violations) {
		const struct sim_event *event = &chip->trace[(chip->traced - 1) % SIM_TRACE];

		board_violation(event->opcode, event->violation);
	}
	flash->violations = chip->counts.violations;

	if (chip->counts.array_writes > flash->array_writes)
		flash_mark_dirty(flash, job->addr, job->len);
	flash->array_writes = chip->counts.array_writes;

	/* Non-volatile state changes only when a program, erase or register write ends. */
	if (!job->work && (flash->working || flash->dirty_end || dies))
		store(flash);
	flash->working = job->work;
	if (sim_busy(chip) && !chip->knobs.stuck)
		board_wake_at(flash->board, job->end);

	flash->dead = chip->dead;
	if (dies && !flash->own_supply)
		board_lose_power();
}

void flash_tick(struct flash *flash)
{
	sim_advance(&flash->chip, board_now());
	flash_follow(flash);
}
