// SPDX-License-Identifier: GPL-2.0
/* The hardware side of a chip, as text. */

#include "chip.h"

struct sim_text {
	char *buf;
	size_t size;
	size_t len;
};

static __printf(2, 3) void sim_print(struct sim_text *text, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	text->len += vscnprintf(text->buf + text->len, text->size - text->len, fmt, args);
	va_end(args);
}

static void sim_print_hex(struct sim_text *text, const u8 *bytes, unsigned int count)
{
	while (count--)
		sim_print(text, "%02x", *bytes++);
}

/* Would a boot ROM's 03h or 0Bh, with three address bytes, reach byte 0? If not, says why. */
const char *sim_boot_rom_view(struct sim_chip *chip, ktime_t now)
{
	sim_advance(chip, now);
	if (chip->job.work)
		return chip->job.suspended ? "suspended" : "busy";
	if (chip->mode.asleep)
		return "asleep";
	if (chip->mode.qpi)
		return "qpi";
	if (chip->mode.parallel)
		return "parallel";
	if (chip->mode.continuous || chip->security & SIM_CP)
		return "continuous";
	if (chip->mode.otp)
		return "otp";
	if (chip->config & SIM_4BYTE || chip->mode.ear)
		return "addressing";

	return chip->config >> SIM_DC_SHIFT ? "dummy-cycles" : "ok";
}

static void sim_print_registers(struct sim_text *text, struct sim_chip *chip, ktime_t now)
{
	const char *view = sim_boot_rom_view(chip, now);
	const struct sim_modes *mode = &chip->mode;

	sim_print(text, "part=%s\nboot_rom=%s\nin_sleep=%s\n", chip->model->name, view,
		  chip->in_sleep);
	sim_print(text, "status=0x%02x\nconfig=0x%02x\nsecurity=0x%02x\n",
		  sim_status(chip), chip->config, sim_security(chip));
	if (sim_has(chip, F_POWER_MODES))
		sim_print(text, "high_performance=%d\n", !!sim_config_2(chip));
	sim_print(text, "lock_register=0x%04x\nfast_boot=0x%08x\npassword=",
		  chip->lock_register, chip->fast_boot);
	sim_print_hex(text, chip->password, sizeof(chip->password));
	sim_print(text, "\nfrozen=%d\near=%u\nwrap=%u\nbusy_on_so=%d\ncut=%d\nclock_hz=%u\n",
		  mode->spbs_frozen, mode->ear, mode->wrap, mode->busy_on_so,
		  chip->cut || chip->dead, chip->hz);
}

/* "key=value" lines. SIM_STATE_TEXT bytes hold them all. */
void sim_show_state(struct sim_chip *chip, ktime_t now, char *buf, size_t size)
{
	const struct sim_counts *n = &chip->counts;
	struct sim_text text = { buf, size };
	unsigned int i;

	if (chip->model)
		sim_print_registers(&text, chip, now);
	sim_print(&text, "transfers=%u\nregister_reads=%u\nviolations=%u\none_time_writes=%u\n",
		  n->transfers, n->register_reads, n->violations, n->one_time_writes);
	sim_print(&text, "register_writes=%u\narray_writes=%u\n",
		  n->register_writes, n->array_writes);
	sim_print(&text, "suspends=%u\nearly_suspends=%u\naborted=%u\n",
		  n->suspends, n->early_suspends, n->aborted);
	sim_print(&text, "unlisted=%u\notp_programs=%u\nresets=%u\n",
		  n->unlisted, n->otp_programs, n->resets);
	if (n->violations)
		sim_print(&text, "first_violation=%02x: %s\n", n->violation_opcode, n->violation);
	sim_print(&text, "reply=");
	sim_print_hex(&text, chip->reply, chip->reply_len);
	sim_print(&text, "\nexec_len=%u\nexec_ns=%lld\n", chip->exec_len, chip->exec_ns);
	for (i = 0; i < ARRAY_SIZE(n->opcodes); i++)
		if (n->opcodes[i])
			sim_print(&text, "op_%02x=%u\n", i, n->opcodes[i]);
}

/* Line @n of the trace, oldest first, without a newline. False if there is no such line. */
bool sim_show_event(const struct sim_chip *chip, unsigned int n, char *buf, size_t size)
{
	unsigned int kept = min_t(u32, chip->traced, SIM_TRACE);
	const struct sim_event *e = &chip->trace[(chip->traced - kept + n) % SIM_TRACE];
	struct sim_text text = { buf, size };

	if (n >= kept)
		return false;

	sim_print(&text, "%02x wires=%u%u%u%s", e->opcode, e->wires[0], e->wires[1], e->wires[2],
		  e->dtr ? " dtr=1" : "");
	if (e->addr_bytes)
		sim_print(&text, " addr=%0*x", 2 * e->addr_bytes, e->addr);
	if (e->dummy_clocks)
		sim_print(&text, " dummy=%u", e->dummy_clocks);
	if (e->len) {
		sim_print(&text, " len=%u data=", e->len);
		sim_print_hex(&text, e->data, e->shown);
	}
	if (e->unheard)
		sim_print(&text, " unheard");
	if (e->violation)
		sim_print(&text, " ! %s", e->violation);

	return true;
}

/* What protects @addr: p for BP, d for its DPB, s for its SPB, b for both. */
char sim_lock_letter(const struct sim_chip *chip, u32 addr)
{
	unsigned int unit = sim_unit(chip, addr);

	if (chip->security & SIM_WPSEL)
		return ".dsb"[test_bit(unit, chip->dpb) + 2 * test_bit(unit, chip->spb)];

	return sim_protected(chip, addr, 1) ? 'p' : '.';
}

/* One letter per lock unit, from the bottom up. @buf takes chip->units + 1 bytes. */
void sim_show_locks(struct sim_chip *chip, ktime_t now, char *buf)
{
	u32 addr, last = chip->model->size - SZ_64K;

	sim_advance(chip, now);
	for (addr = 0; addr < last + SZ_64K; addr += addr < SZ_64K || addr >= last ? SZ_4K : SZ_64K)
		*buf++ = sim_lock_letter(chip, addr);
	*buf = '\0';
}
