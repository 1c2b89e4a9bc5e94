// SPDX-License-Identifier: GPL-2.0
/* The calls that Linux makes into the core outside requests: probe, timers, sleep and unbind. */

#include "test.h"

#define RESET_PULSE_US	1200

static const char *listed_parts;

/* As spi_nor.macronix_parts. With NULL, the default parts and the one that is fitted. */
void take_parts(const char *list)
{
	listed_parts = list ? strdup(list) : NULL;
}

/* The value of a "+name" or "+name=N" in the chip's words: 1 or N, or else 0. */
static unsigned int property(struct chip *chip, const char *name)
{
	const char *at = chip->sim.cfg.properties;

	for (; (at = strchr(at, ' ')); at++) {
		size_t len = str_has_prefix(at + 1, name);

		if (len && strchr(" =", at[1 + len]))
			return at[1 + len] == '=' ? atoi(at + 2 + len) : 1;
	}

	return 0;
}

static struct mx_board read_board(struct chip *chip)
{
	const struct sim_chip_config *cfg = &chip->sim.cfg;

	return (struct mx_board){
		.hz = chip->hz,
		.ohms = property(chip, "drive-strength-ohms"),
		.quad_wired = cfg->rx_wires == 4,
		.op_clock = chip->sim.bus->quirks.per_op_clock,
		.keep_clock = property(chip, "keep-clock"),
		.from_3v = cfg->vcc_supply && chip->sim.millivolts >= SIM_3V,
		.set_dc = property(chip, "set-dummy-cycles") || property(chip, "dtr-read"),
		.dtr = property(chip, "dtr-read"),
		.fast_read = !property(chip, "slow-read"),
		.no_memlock = property(chip, "no-memlock"),
		.read_back = !property(chip, "no-read-back"),
		.no_wp = property(chip, "no-wp"),
		.sleep_power_down = property(chip, "sleep-power-down"),
	};
}

/* A probe must send 5Ah even to a part without SFDP, so that one violation is forgiven here. */
static int identify(struct chip *chip, u8 *id, const struct mx_part **found)
{
	const char *fitted = chip->sim.cfg.part, *compatible = chip->compatible;
	struct mx_wishes wishes = {
		listed_parts ?: text("default,%.*s", (int)strcspn(fitted, "-"), fitted),
		&compatible, !!compatible,
	};
	struct sim_counts *counts = &chip->sim.counts;
	u32 before = counts->opcodes[0x5a], asked;
	int ret;

	if (chip->sim.cfg.reset_gpio) {
		sim_pulse_reset(&chip->sim, sim_now());
		mx_port_sleep(&chip->port, RESET_PULSE_US);
	}

	ret = mx_find_part(&chip->core, &wishes, chip->sim.cfg.reset_gpio, id, found);
	asked = counts->opcodes[0x5a] - before;
	if (!chip->sim.commands[0x5a]) {
		counts->violations -= min(asked, counts->unlisted);
		counts->unlisted -= min(asked, counts->unlisted);
	}

	return ret;
}

/* The core's memory comes last, and is no larger than asked for, so that ASan guards its end. */
static int set_up(struct chip *chip, const struct mx_part *found)
{
	struct mx_board board = read_board(chip);
	void *memory;
	size_t size;

	if (chip->shrunk) {
		chip->small_part = *found;
		chip->small_part.size = chip->sim.model->size;
		found = &chip->small_part;
	}

	size = PROCESSES * mx_unlocker_memory(found) + mx_session_memory(found) +
	       mx_memory_size(found);
	if (size != chip->memory_size) {
		free(chip->memory);
		chip->memory = malloc(size);
		chip->memory_size = size;
	}

	memory = memset(chip->memory, 0, size);
	for (unsigned int i = 0; i < PROCESSES; i++, memory += mx_unlocker_memory(found))
		mx_unlocker_init(&chip->unlockers[i], found, memory);
	mx_session_init(&chip->session, found, memory);

	return mx_setup(&chip->core, found, &board, memory + mx_session_memory(found));
}

static void start_core(struct chip *chip)
{
	OK(spi_set_clock(chip, chip->sim.cfg.clock_hz));
	memset(&chip->core, 0, sizeof(chip->core));
	mx_init(&chip->core, &chip->port, chip->buf);
}

static int probe(struct chip *chip)
{
	static DECLARE_BITMAP(no_sectors, SZ_128M / MX_SECTOR_SIZE);
	const struct mx_part *found;
	u8 id[MX_ID_LEN];
	int ret;

	start_core(chip);
	ret = identify(chip, id, &found);
	if (ret)
		return ret;

	ret = found ? set_up(chip, found) : -EOPNOTSUPP;
	if (ret == -EOPNOTSUPP) {
		OK(spi_set_clock(chip, chip->sim.cfg.clock_hz));
		mx_basic_init(&chip->core, id, &chip->basic);
		mx_basic_set_size(&chip->core, &chip->basic, chip->sim.model->size,
				  property(chip, "stock-bp-bits"));
		if (chip->basic.wpsel && !property(chip, "keep-locks"))
			mx_basic_open_units(&chip->core, &chip->basic);
		chip->binding = LEFT_TO_STOCK;
		return 0;
	}
	if (ret)
		return ret;

	/*
	 * As the kernel's three MTD_SPI_NOR_SWP_* options. By default, volatile locks are
	 * opened.
	 */
	chip->core.board.unlock_at_boot = property(chip, "unlock-at-boot") ||
					  (chip->core.protect.wpsel && !property(chip, "keep-locks"));
	mx_start(&chip->core);
	mx_apply_boot_locks(&chip->core, chip->boot_locks ?: no_sectors);
	chip->binding = OURS;
	chip->idle_ms = property(chip, "idle-power-down-ms");

	return 0;
}

/* Take the chip and the bus, as an exclusive request does. */
void enter(struct chip *chip)
{
	take(&chip->port.change);
	take(&chip->port.bus);

	/* The basic level has no recovery, so each request starts afresh. */
	if (chip->binding == LEFT_TO_STOCK)
		chip->failure.pending = false;
}

void leave(struct chip *chip)
{
	u32 delay_ms;

	chip->tick_at = 0;
	if (chip->binding == OURS && mx_tick_is_pending(&chip->core, &delay_ms))
		chip->tick_at = ktime_add_ms(sim_now(), delay_ms);
	note_use(chip);
	give(&chip->port.bus);
	give(&chip->port.change);
}

void note_use(struct chip *chip)
{
	bool idles = chip->binding == OURS && chip->idle_ms;

	chip->idle_at = idles ? ktime_add_ms(sim_now(), chip->idle_ms) : 0;
}

/* When run_timers() has something to do; 0 for never. */
ktime_t next_timer(struct chip *chip)
{
	return chip->port.change.taken ? 0 : min_not_zero(chip->tick_at, chip->idle_at);
}

void run_timers(struct chip *chip)
{
	bool tick = chip->tick_at && chip->tick_at <= sim_now();

	enter(chip);
	if (tick)
		mx_tick(&chip->core);
	else
		mx_idle(&chip->core);
	leave(chip);
	if (!tick)
		chip->idle_at = 0;
}

void unbind(struct chip *chip)
{
	enter(chip);
	if (chip->binding == OURS) {
		chip->closing = true;
		mx_close_sessions(&chip->core);
		chip->closing = false;
		mx_hand_back(&chip->core, true);
	}
	chip->binding = UNBOUND;
	leave(chip);
}

int rebind(struct chip *chip)
{
	int ret;

	unbind(chip);
	enter(chip);
	ret = probe(chip);
	leave(chip);

	return ret;
}

/* The whole board loses its power, with no time to unbind, and starts again. */
void crash(struct chip *chip)
{
	chip->binding = UNBOUND;
	control(chip, "power-cycle");
	OK(rebind(chip));
}

void power_cycle(struct chip *chip)
{
	unbind(chip);
	crash(chip);
}

void sleep_and_wake(struct chip *chip)
{
	struct sim_chip *sim = &chip->sim;

	if (chip->binding != OURS)
		return;

	enter(chip);
	mx_go_to_sleep(&chip->core);
	sim->in_sleep = sim_boot_rom_view(sim, sim_now());
	mx_port_sleep(&chip->port, 10 * USEC_PER_MSEC);
	if (sim->knobs.sleep_power_loss) {
		sim_power_cycle(sim, sim_now());
		sim->deaf_until = ktime_add_us(sim_now(), sim->model->power_up_us);
	}
	mx_come_from_sleep(&chip->core);
	leave(chip);
}

/* The name of the part that the chip is driven as, "stock", or "" if the probe has failed. */
const char *driven_as(struct chip *chip)
{
	if (chip->binding == OURS)
		return chip->core.part->name;

	return chip->binding == LEFT_TO_STOCK ? "stock" : "";
}

const char *read_mode(struct chip *chip)
{
	return chip->binding == OURS ? mx_mode_name(chip->core.modes.reads.main.mode) : "";
}

/* What this controller keeps the driver from using */
const char *dropped(struct chip *chip)
{
	char *list = calloc(1, K);

	mx_describe_dropped(&chip->core, list, K);

	return keep(list);
}

/* A value of the health record, as sysfs shows it */
long health(struct chip *chip, const char *name)
{
	char lines[K] = "\n";

	mx_show_health(&chip->core.bus.health, lines + 1, sizeof(lines) - 1);
	HAS(lines, text("\n%s ", name));
	return strtol(strchr(strstr(lines, text("\n%s ", name)), ' '), NULL, 0);
}
