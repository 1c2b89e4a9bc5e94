// SPDX-License-Identifier: GPL-2.0
/* Making simulated chips, and looking at them from the hardware side. */

#include "test.h"

#define CHIPS	8

static struct chip chips[CHIPS];
static struct sim_bus buses[CHIPS];
static unsigned int n_chips;

static void configure(struct sim_bus *bus, struct chip *chip, char *spec)
{
	struct sim_chip_config *cfg = &chip->sim.cfg;
	const struct sim_setting *setting;
	const struct sim_model *model;
	char *name, *value;
	int ret;

	*cfg = sim_default_config;
	strscpy(cfg->part, part->name, sizeof(cfg->part));
	cfg->fill = 1;
	while ((value = strsep(&spec, " "))) {
		if (*value == '+')
			strcat(strcat(cfg->properties, " "), value + 1);
		chip->shrunk |= !strcmp(value, "shrunk=1");
		if (!*value || *value == '+' || str_has_prefix(value, "shrunk="))
			continue;

		name = strsep(&value, "=");
		for (char *comma; (comma = strchr(value, ','));)
			*comma = ' ';
		setting = sim_find_setting(sim_chip_settings, name);
		if (str_has_prefix(name, "bus."))
			ret = sim_bus_set(bus, name + strlen("bus."), value);
		else
			ret = setting ? sim_set(cfg, setting, value) : -ENOENT;
		if (ret)
			FAIL("cannot set %s to %s", name, value);
	}

	model = sim_find_model(cfg->part);
	if (model && cfg->high_performance)
		model = model->high_performance;
	if (model && cfg->bind)
		cfg->clock_hz = min(cfg->clock_hz, top_mhz(model) * 1000000U);
}

/* Some requests walk over all lock units. With fewer units, every step can be swept. */
static void shrink(struct chip *chip)
{
	static struct part small;
	struct sim_chip *sim = &chip->sim;

	chip->small_model = *sim->model;
	chip->small_model.size = SZ_512K;
	EACH(blocks, chip->small_model.bp_blocks)
		*blocks = min_t(u16, *blocks, SZ_512K / SZ_64K);
	sim->model = &chip->small_model;
	sim->figures = sim->model;
	sim->units = sim_unit(sim, SZ_512K - 1) + 1;

	small = *part;
	small.size = SZ_512K;
	part = &small;
}

/*
 * A bus with a chip of the current part, filled with varied data. The words are settings:
 * "clock_hz=1000" for the chip and "bus.dtr=1" for the controller, with commas for spaces;
 * "+dtr-read" adds a property. "|" starts the next chip select, which follows in the
 * returned array. A chip that is bound at once gets no higher clock than its part takes.
 */
struct chip *chip_new(const char *format, ...)
{
	struct chip *chip, *first = &chips[n_chips];
	struct sim_bus *bus = &buses[n_chips];
	char *spec, *rest = FORMAT(format);

	CHECK(n_chips < CHIPS);
	sim_bus_defaults(bus);
	for (chip = first; (spec = strsep(&rest, "|")); chip++) {
		CHECK(++n_chips <= CHIPS);
		memset(chip, 0, sizeof(*chip));
		configure(bus, chip, spec);
		chip->sim.cfg.chip_select = chip - first;
	}

	OK(sim_bus_prepare(bus));
	for (chip = first; chip < chips + n_chips; chip++) {
		OK(sim_bus_add_chip(bus, &chip->sim));
		OK(spi_set_clock(chip, chip->sim.cfg.clock_hz));
		chip->buf = malloc(MX_BUFFER_SIZE);
		if (chip->shrunk)
			shrink(chip);
	}
	for (chip = first; chip < chips + n_chips; chip++)
		if (chip->sim.cfg.bind)
			rebind(chip);

	return first;
}

/* After a case that failed, its chips are in no state to be unbound. */
void chips_forget(void)
{
	while (n_chips) {
		struct chip *chip = &chips[--n_chips];

		sim_chip_stop(&chip->sim);
		free(chip->buf);
		free(chip->memory);
	}
}

/* Unbind first, so that the check for violations includes what the driver sends at unbind. */
void chips_remove(void)
{
	for (unsigned int i = n_chips; i--;) {
		unbind(&chips[i]);
		check_conduct(&chips[i]);
	}
	chips_forget();
}

/* The drivers' timers run only here. */
void pause_us(uint64_t us)
{
	ktime_t end = ktime_add_us(sim_now(), us);

	for (struct chip *chip = chips; chip < chips + n_chips; chip++) {
		while (next_timer(chip) && next_timer(chip) <= end) {
			sleep_until(next_timer(chip));
			run_timers(chip);
		}
	}
	sleep_until(end);
}

int system_sleep(void)
{
	for (unsigned int i = 0; i < n_chips; i++)
		sleep_and_wake(&chips[i]);

	return 0;
}

/* @snapshot is zeroed, or has been used before. The trace and the log are left out. */
void save(struct chip *chip, struct snapshot *snapshot)
{
	snapshot->chip = *chip;
	snapshot->time = sim_now();
	snapshot->memory = realloc(snapshot->memory, chip->memory_size);
	memcpy(snapshot->memory, chip->memory, chip->memory_size);
	sim_array_copy(&snapshot->array, &chip->sim.array);
	bitmap_copy(snapshot->spb, chip->sim.spb, chip->sim.units);
	bitmap_copy(snapshot->dpb, chip->sim.dpb, chip->sim.units);
	if (chip->sim.otp)
		memcpy(snapshot->otp, chip->sim.otp, chip->sim.otp_size);
}

void restore(struct chip *chip, const struct snapshot *snapshot)
{
	CHECK(chip->memory == snapshot->chip.memory);
	sim_array_free(&chip->sim.array);
	*chip = snapshot->chip;
	set_time(snapshot->time);
	forget_log();
	memcpy(chip->memory, snapshot->memory, chip->memory_size);
	memset(&chip->sim.array, 0, sizeof(chip->sim.array));
	sim_array_copy(&chip->sim.array, &snapshot->array);
	bitmap_copy(chip->sim.spb, snapshot->spb, chip->sim.units);
	bitmap_copy(chip->sim.dpb, snapshot->dpb, chip->sim.units);
	if (chip->sim.otp)
		memcpy(chip->sim.otp, snapshot->otp, chip->sim.otp_size);
}

/* As the file of that name in debugfs has it */
const char *view(struct chip *chip, const char *file)
{
	struct sim_chip *sim = &chip->sim;
	size_t len = 0;
	char *buf;

	if (!strcmp(file, "state")) {
		buf = malloc(SIM_STATE_TEXT);
		sim_show_state(sim, sim_now(), buf, SIM_STATE_TEXT);
	} else if (!strcmp(file, "locks")) {
		buf = malloc(sim->units + 1);
		sim_show_locks(sim, sim_now(), buf);
	} else {
		buf = calloc(min_t(size_t, sim->traced, SIM_TRACE) + 1, SIM_EVENT_TEXT);
		for (unsigned int i = 0; sim_show_event(sim, i, buf + len, SIM_EVENT_TEXT); i++) {
			len += strlen(buf + len);
			buf[len++] = '\n';
		}
		buf[len - !!len] = '\0';
	}

	return keep(buf);
}

/* A value of the chip's state. Frequent keys are read directly, since the text is slow to make. */
long state(struct chip *chip, const char *key)
{
	struct sim_chip *sim = &chip->sim;

	if (sim->model)
		sim_advance(sim, sim_now());
	if (!strcmp(key, "violations"))
		return sim->counts.violations;
	if (!strcmp(key, "one_time_writes"))
		return sim->counts.one_time_writes;
	if (!strcmp(key, "status"))
		return sim_status(sim);
	if (!strcmp(key, "config"))
		return sim->config;
	if (!strcmp(key, "security"))
		return sim_security(sim);
	if (!strcmp(key, "lock_register"))
		return sim->lock_register;
	if (!strcmp(key, "frozen"))
		return sim->mode.spbs_frozen;

	return strtoul(state_text(chip, key), NULL, 0);
}

int try_control(struct chip *chip, const char *line)
{
	return sim_bus_control(&chip->sim, keep(strdup(line)));
}

/* How often the chip has seen @opcode since clear(). */
long sent(struct chip *chip, unsigned int opcode)
{
	return chip->sim.counts.opcodes[opcode];
}

char lock_at(struct chip *chip, uint32_t addr)
{
	sim_advance(&chip->sim, sim_now());

	return sim_lock_letter(&chip->sim, addr);
}

static u32 *find_knob(struct chip *chip, const char *name)
{
	const struct sim_setting *setting = sim_find_setting(sim_knob_settings, name);

	if (!setting)
		FAIL("the simulator has no knob %s", name);

	return (void *)&chip->sim.knobs + setting->offset;
}

void knob(struct chip *chip, const char *name, unsigned int value)
{
	*find_knob(chip, name) = value;
}

unsigned int knob_left(struct chip *chip, const char *name)
{
	return *find_knob(chip, name);
}

const uint8_t *cells(struct chip *chip, uint32_t addr, size_t len)
{
	uint8_t *data = scratch(len);

	CHECK(addr < chip->sim.model->size && len <= chip->sim.model->size - addr);
	sim_advance(&chip->sim, sim_now());
	sim_array_read(&chip->sim.array, addr, data, len);

	return data;
}

const uint8_t *otp_cells(struct chip *chip)
{
	sim_advance(&chip->sim, sim_now());

	return memcpy(scratch(chip->sim.otp_size), chip->sim.otp, chip->sim.otp_size);
}
