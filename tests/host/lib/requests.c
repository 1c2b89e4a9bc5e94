// SPDX-License-Identifier: GPL-2.0
/*
 * The user's side. These do no more than bring a request to the core; the checks of
 * arguments and permissions are Linux's, and are tested in the guest.
 */

#include "test.h"

#define RANGE(addr, len)	((struct mx_range){ addr, len })

/* Evaluates @call within a change, if the chip has @features. */
#define CHANGE(chip, features, call) ({				\
	unsigned int complaints = (chip)->port.complaints;	\
	int ret = begin(chip, features);			\
								\
	if (!ret)						\
		ret = end(chip, call, complaints);		\
	ret;							\
})

static int begin(struct chip *chip, u32 features)
{
	int ret;

	CHECK(chip->binding == OURS);
	if (!mx_has(&chip->core, features))
		return -EOPNOTSUPP;

	enter(chip);
	ret = mx_begin_change(&chip->core);
	if (ret)
		leave(chip);

	return ret;
}

/* Every failure must have its cause in the log. */
static int end(struct chip *chip, int result, unsigned int complaints)
{
	result = mx_end_change(&chip->core, result);
	leave(chip);
	if (result && result != -EINTR && chip->port.complaints == complaints)
		FAIL("error %d, and nothing in the log", result);

	return result;
}

int fetch(struct chip *chip, uint32_t addr, void *buf, size_t len)
{
	struct mx_range range;
	int ret = 0;

	CHECK(chip->binding == OURS && addr + len <= chip->sim.model->size);
	for (size_t done = 0; !ret && done < len; done += range.len) {
		range = RANGE(addr + done, len - done);
		take(&chip->port.bus);
		ret = mx_read(&chip->core, &range, buf + done);
		note_use(chip);
		give(&chip->port.bus);
		if (ret || range.len)
			continue;

		/* No suspend can serve this read, so it waits for the erase command. */
		range.len = len - done;
		enter(chip);
		ret = mx_read(&chip->core, &range, buf + done);
		leave(chip);
	}

	return ret;
}

int program(struct chip *chip, uint32_t addr, const void *data, size_t len)
{
	CHECK(addr + len <= chip->sim.model->size);
	return CHANGE(chip, 0,
		      mx_write(&chip->core, RANGE(addr, len), data, chip->seam, &chip->written));
}

int erase(struct chip *chip, uint32_t addr, uint32_t len)
{
	CHECK(addr + len <= chip->sim.model->size);
	return CHANGE(chip, 0,
		      mx_erase(&chip->core, RANGE(addr, len), len > 64 * K, &chip->fail_addr));
}

int lock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return CHANGE(chip, 0, mx_lock(&chip->core, RANGE(addr, len), chip->process));
}

int unlock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return CHANGE(chip, 0, mx_unlock(&chip->core, RANGE(addr, len), chip->process));
}

int is_locked(struct chip *chip, uint32_t addr, uint32_t len)
{
	bool locked = false;

	return CHANGE(chip, 0, mx_is_locked(&chip->core, RANGE(addr, len), &locked)) ?: locked;
}

int otp_read(struct chip *chip, int area, uint32_t addr, void *buf, size_t len)
{
	if (area == MTD_OTP_FACTORY)
		addr += mx_family(&chip->core)->otp.serial.start;

	return CHANGE(chip, MX_HAS_OTP, mx_otp_read(&chip->core, RANGE(addr, len), buf));
}

int otp_write(struct chip *chip, uint32_t addr, const void *data, size_t len)
{
	CHECK(addr + len <= chip->sim.otp_size);
	return CHANGE(chip, MX_HAS_OTP, mx_otp_write(&chip->core, RANGE(addr, len), data));
}

int otp_lock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return CHANGE(chip, MX_HAS_OTP, mx_otp_lock(&chip->core, RANGE(addr, len)));
}

static int get_info(struct chip *chip, struct mxnor_info *info)
{
	int ret;

	take(&chip->port.bus);
	ret = mx_get_state(&chip->core, &info->state);
	note_use(chip);
	give(&chip->port.bus);

	return ret;
}

/* The MXNOR_STATE_* bits */
uint32_t state_bits(struct chip *chip)
{
	struct mxnor_info info;

	OK(get_info(chip, &info));

	return info.state;
}

static int get_unit(struct mx_chip *core, struct mxnor_unit *unit)
{
	struct mx_range range = mx_unit_at(core->part, unit->offset);

	unit->offset = range.start;
	unit->length = range.len;

	return mx_unit_locks(core, range, &unit->flags);
}

/* The MXNOR_UNIT_* bits */
uint32_t unit_flags(struct chip *chip, uint32_t addr)
{
	struct mxnor_unit unit = { .offset = addr };

	OK(CHANGE(chip, 0, get_unit(&chip->core, &unit)));

	return unit.flags;
}

static int set_factory_mode(struct mx_chip *core, bool on)
{
	mx_set_factory_mode(core, on);

	return 0;
}

int factory_mode(struct chip *chip, bool on)
{
	return CHANGE(chip, MX_HAS_FACTORY_MODE, set_factory_mode(&chip->core, on));
}

int request(struct chip *chip, unsigned long command, void *arg)
{
	struct mx_chip *core = &chip->core;
	struct mxnor_password *password = arg;
	struct mxnor_range *range = arg;
	struct mxnor_value *value = arg;
	struct mxnor_seal *seal = arg;

	switch (command) {
	case MXNOR_GET_INFO:
		return get_info(chip, arg);
	case MXNOR_GET_UNIT:
		return CHANGE(chip, 0, get_unit(core, arg));
	case MXNOR_SET_SPB:
		return CHANGE(chip, MX_HAS_SPB, mx_set_spbs(core, RANGE(range->offset, range->length)));
	case MXNOR_CLEAR_SPBS:
		return CHANGE(chip, MX_HAS_SPB, mx_spb_clear_all(core));
	case MXNOR_FREEZE:
		return CHANGE(chip, MX_HAS_FREEZE, mx_freeze(core));
	case MXNOR_UNLOCK:
		return CHANGE(chip, MX_HAS_PASSWORD, mx_thaw(core, password->bytes));
	case MXNOR_SET_SRWD:
		return CHANGE(chip, 0, mx_set_srwd(core, value->value));
	case MXNOR_GET_FAST_BOOT:
		return CHANGE(chip, MX_HAS_FAST_BOOT, mx_fast_boot_get(core, &value->value));
	case MXNOR_SET_FAST_BOOT:
		return CHANGE(chip, MX_HAS_FAST_BOOT, mx_fast_boot_set(core, value->value));
	case MXNOR_ERASE_FAST_BOOT:
		return CHANGE(chip, MX_HAS_FAST_BOOT, mx_fast_boot_set(core, U32_MAX));
	case MXNOR_SET_WPSEL:
		return CHANGE(chip, MX_HAS_WPSEL, mx_set_wpsel(core));
	case MXNOR_SET_TB:
		return CHANGE(chip, MX_HAS_CONFIG, mx_set_tb(core));
	case MXNOR_SOLID_MODE:
		return CHANGE(chip, MX_HAS_PASSWORD, mx_enter_solid_mode(core));
	case MXNOR_PASSWORD_MODE:
		return CHANGE(chip, MX_HAS_PASSWORD,
			      mx_enter_password_mode(core, seal->password.bytes));
	case MXNOR_FREEZE_FOREVER:
		return CHANGE(chip, MX_HAS_LOCKDOWN, mx_freeze_forever(core));
	default:
		FAIL("no request %#lx", command);
	}
}

static void run_eraser(void *arg)
{
	struct eraser *eraser = arg;

	eraser->result = erase(eraser->chip, eraser->addr, eraser->len);
	eraser->done = true;
}

void erase_launch(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len)
{
	*eraser = (struct eraser){ .chip = chip, .addr = addr, .len = len };
	eraser->task = spawn(run_eraser, eraser);
}

/* Returns once the chip is at work, or the erase has failed. */
void erase_start(struct eraser *eraser, struct chip *chip, uint32_t addr, uint32_t len)
{
	u32 before = chip->sim.counts.array_writes;

	erase_launch(eraser, chip, addr, len);
	for (u32 us = 100; !eraser->done && chip->sim.counts.array_writes == before; us += us / 4)
		sleep_until(ktime_add_us(sim_now(), us));
}

int erase_finish(struct eraser *eraser)
{
	join(eraser->task);

	return eraser->result;
}
