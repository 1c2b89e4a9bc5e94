// SPDX-License-Identifier: GPL-2.0
/*
 * The user's side. These bring a request to the core, as Linux's front layer does.
 */

#include "test.h"

#define RANGE(addr, len)	((struct mx_range){ addr, len })

/* Evaluates @call within an exclusive request, if the chip has @features. */
#define REQUEST(chip, features, call) ({			\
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
	ret = mx_begin_exclusive(&chip->core);
	if (ret)
		leave(chip);

	return ret;
}

/* Every failure must have its cause in the log, which held @complaints before the request. */
static int explained(struct chip *chip, int result, unsigned int complaints)
{
	if (result && result != -EINTR && chip->port.complaints == complaints)
		FAIL("error %d, and nothing in the log", result);

	return result;
}

static int end(struct chip *chip, int result, unsigned int complaints)
{
	result = mx_end_exclusive(&chip->core, result);
	/* A job that the driver has not ended would lend its deadline to another master's. */
	CHECK(result || !chip->core.bus.job.running);
	leave(chip);

	return explained(chip, result, complaints);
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
	return REQUEST(chip, 0,
		       mx_write(&chip->core, RANGE(addr, len), data, chip->seam, &chip->written));
}

int erase(struct chip *chip, uint32_t addr, uint32_t len)
{
	CHECK(addr + len <= chip->sim.model->size);
	return REQUEST(chip, 0,
		       mx_erase(&chip->core, RANGE(addr, len), len > 64 * K, &chip->fail_addr));
}

int lock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return REQUEST(chip, 0, mx_lock(&chip->core, RANGE(addr, len), &chip->unlockers[chip->process]));
}

int unlock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return REQUEST(chip, 0, mx_unlock(&chip->core, RANGE(addr, len), &chip->unlockers[chip->process]));
}

/* The calling process exits, and another one takes its number. */
void new_process(struct chip *chip)
{
	struct mx_unlocker *unlocker = &chip->unlockers[chip->process];

	mx_unlist_unlocker(&chip->core, unlocker);
	mx_unlocker_init(unlocker, chip->core.part,
			 memset(unlocker->taken, 0, mx_unlocker_memory(chip->core.part)));
}

int is_locked(struct chip *chip, uint32_t addr, uint32_t len)
{
	bool locked = false;

	return REQUEST(chip, 0, mx_is_locked(&chip->core, RANGE(addr, len), &locked)) ?: locked;
}

int otp_read(struct chip *chip, int area, uint32_t addr, void *buf, size_t len)
{
	if (area == MTD_OTP_FACTORY)
		addr += mx_family(&chip->core)->otp.serial.start;

	return REQUEST(chip, MX_HAS_OTP, mx_otp_read(&chip->core, RANGE(addr, len), buf));
}

int otp_write(struct chip *chip, uint32_t addr, const void *data, size_t len)
{
	CHECK(addr + len <= chip->sim.otp_size);
	return REQUEST(chip, MX_HAS_OTP, mx_otp_write(&chip->core, RANGE(addr, len), data));
}

int otp_lock(struct chip *chip, uint32_t addr, uint32_t len)
{
	return REQUEST(chip, MX_HAS_OTP, mx_otp_lock(&chip->core, RANGE(addr, len)));
}

/* As an ioctl of the character device, with macronix_one_time on. */
int request(struct chip *chip, unsigned long command, void *user)
{
	static const struct mx_permission permission = { .one_time = true };
	unsigned int complaints = chip->port.complaints;
	size_t size = _IOC_SIZE(command);
	const struct mx_control *control;
	union mx_arg arg;
	int ret;

	CHECK(chip->binding == OURS);
	ret = mx_control_find(command, &control);
	if (ret)
		return ret;

	memset(&arg, 0, sizeof(arg));
	if (!size)
		arg.number = (unsigned long)user;
	else if (_IOC_DIR(command) & _IOC_WRITE)
		memcpy(&arg, user, size);
	ret = mx_control_guard(&chip->core, chip->permission ?: &permission, control, &arg);
	if (ret)
		return ret;

	if (control->as_reader)
		take(&chip->port.bus);
	else
		enter(chip);
	ret = mx_control_run(&chip->core, &chip->session, control, &arg);
	if (control->as_reader) {
		check_failure_is_reported(chip, ret);
		note_use(chip);
		give(&chip->port.bus);
	} else {
		leave(chip);
	}

	if (!ret && mx_control_is_query(command))
		memcpy(user, &arg, size);

	return explained(chip, ret, complaints);
}

/* A control command whose argument is a range */
int on_range(struct chip *chip, unsigned long command, uint32_t addr, uint32_t len)
{
	return request(chip, command, &(struct mxnor_range){ addr, len });
}

/* Close the file that request() uses. The next request() has a new one. */
void close_file(struct chip *chip)
{
	void *memory = chip->session.spbs;

	enter(chip);
	chip->closing = true;
	mx_session_close(&chip->core, &chip->session);
	chip->closing = false;
	leave(chip);
	mx_session_init(&chip->session, chip->core.part,
			memset(memory, 0, mx_session_memory(chip->core.part)));
}

/* The MXNOR_STATE_* bits */
uint32_t state_bits(struct chip *chip)
{
	struct mxnor_info info;

	OK(request(chip, MXNOR_GET_INFO, &info));

	return info.state;
}

/* The MXNOR_UNIT_* bits */
uint32_t unit_flags(struct chip *chip, uint32_t addr)
{
	struct mxnor_unit unit = { .offset = addr };

	OK(request(chip, MXNOR_GET_UNIT, &unit));

	return unit.flags;
}

int factory_mode(struct chip *chip, bool on)
{
	if (on)
		return request(chip, MXNOR_FACTORY_MODE, (void *)MXNOR_GRADE_08G);

	return request(chip, MXNOR_END_FACTORY_MODE, NULL);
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
